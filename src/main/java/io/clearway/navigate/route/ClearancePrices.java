package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.model.State;
import io.clearway.core.motion.NearestContacts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a band pays for where it lies: for nearing obstacles and traffic, and for leaving its anchor. */
final class ClearancePrices {
    /** The weight of giving up all comfort at a node, against one segment's time. */
    private static final double COMFORT_WEIGHT = 0.4;
    /** The weight of a body radius or a radian away from the anchor. */
    private static final double ANCHOR_WEIGHT = 2;
    /** Per unit of stiffness: the weight of a body radius inside the margin. */
    private static final double CONTACT_WEIGHT = 10;
    /** The weight of nearing traffic by the comfortable distance. */
    private static final double TRAFFIC_WEIGHT = 2;
    /** Contacts priced at each pose: two on each side hold a body in a door. */
    private static final int CONTACTS = 4;
    /** Pieces into which a segment near an obstacle is cut, to look between its nodes. */
    private static final int PIECES = 4;
    /** The share of a segment's travel by which the body may be nearer between two nodes than at them. */
    private static final double DIP = 0.25;

    private final RouteRequest request;
    private final BandLayout layout;
    private final double margin;
    private final double stiffness;
    private final @Nullable TimedPath anchor;
    private final int[] entries;
    private final int width;
    private final double radius;
    private final PlacedBody placed;
    private final NearestContacts contacts = new NearestContacts(CONTACTS);
    private final double[] own;
    private final double[] pair;
    /** When each node meets the traffic. Fixed for one relaxation, so that the cost is smooth. */
    private final double[] times;

    private double lastClearance;

    ClearancePrices(
            RouteRequest request,
            BandLayout layout,
            double margin,
            double stiffness,
            TimedPath initial,
            @Nullable TimedPath anchor) {
        this.request = request;
        this.layout = layout;
        this.margin = margin;
        this.stiffness = stiffness;
        this.anchor = anchor;
        entries = layout.entries;
        width = layout.width;
        radius = layout.radius;
        placed = new PlacedBody(request.spec().body());
        own = new double[width];
        pair = new double[2 * width];
        times = new double[initial.poses.length];
        Arrays.setAll(times, node -> node == 0 ? 0 : times[node - 1] + initial.spans[node - 1]);
    }

    /** Adds the prices of a node and of the segment before it. Nodes must come in order. */
    void add(TimedPath path, int node, BandedLeastSquares problem) {
        double before = lastClearance;
        lastClearance = addPose(path, node, problem);
        if (node > 0
                && Math.min(before, lastClearance)
                        < margin + DIP * State.travel(path.poses[node - 1], path.poses[node], radius)) {
            addBetween(path, node - 1, problem);
        }
    }

    /** Returns the node's clearance, as far as it matters. */
    private double addPose(TimedPath path, int node, BandedLeastSquares problem) {
        double[] pose = path.poses[node];
        double comfort = request.comfort();
        contacts.find(request.world(), placed.place(pose), margin + comfort);
        for (int rank = 0; rank < contacts.count(); rank++) {
            Contact contact = contacts.get(rank);
            slopesOf(contact, 1, own, 0);
            problem.add(node * width, own, contact.distance - margin - comfort, COMFORT_WEIGHT / comfort);
            if (contact.distance < margin) {
                problem.add(node * width, own, contact.distance - margin, CONTACT_WEIGHT * stiffness / radius);
            }
        }
        double clearance = contacts.count() == 0 ? margin + comfort : contacts.get(0).distance;
        contacts.clear(comfort / 2);
        request.traffic().addContacts(placed, times[node], comfort / 2, contacts);
        for (int rank = 0; rank < contacts.count(); rank++) {
            slopesOf(contacts.get(rank), 1, own, 0);
            problem.add(node * width, own, contacts.get(rank).distance - comfort / 2, TRAFFIC_WEIGHT / comfort);
        }
        for (int i = 0; i < entries.length && anchor != null; i++) {
            Arrays.fill(own, 0);
            own[i] = 1;
            problem.add(
                    node * width,
                    own,
                    (pose[entries[i]] - anchor.poses[node][entries[i]]) / layout.unit(entries[i]),
                    ANCHOR_WEIGHT);
        }
        return clearance;
    }

    /** Keeps a corner of the body from cutting a corner of the world between two nodes. */
    private void addBetween(TimedPath path, int segment, BandedLeastSquares problem) {
        for (int i = 1; i < PIECES; i++) {
            double share = (double) i / PIECES;
            contacts.find(request.world(), placed.place(path.between(segment, share)), margin);
            for (int rank = 0; rank < contacts.count(); rank++) {
                slopesOf(contacts.get(rank), 1 - share, pair, 0);
                slopesOf(contacts.get(rank), share, pair, width);
                problem.add(
                        segment * width,
                        pair,
                        contacts.get(rank).distance - margin,
                        CONTACT_WEIGHT * stiffness / radius);
            }
        }
    }

    private void slopesOf(Contact contact, double scale, double[] out, int first) {
        for (int i = 0; i < entries.length; i++) {
            int entry = entries[i];
            out[first + i] = scale
                    * (entry == YAW
                            ? contact.byYaw(placed.frame())
                            : entry == PITCH
                                    ? contact.byPitch(placed.frame())
                                    : radius * (entry == X ? contact.nx : entry == Y ? contact.ny : contact.nz));
        }
        out[first + entries.length] = 0;
    }
}
