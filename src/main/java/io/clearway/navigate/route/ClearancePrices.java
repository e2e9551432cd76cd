package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.model.State;
import io.clearway.core.motion.NearestContacts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a band pays for where it lies: for nearing obstacles and traffic, and for leaving its anchor. */
final class ClearancePrices {
    /** Per root of stiffness: the weight of giving up all the clearance wanted at a node, against one segment's time. */
    private static final double COMFORT_WEIGHT = 0.8;
    /** In body radii: a smaller clearance is weighed as this one, or comfort would outweigh the margin itself. */
    private static final double FINEST_COMFORT = 0.15;
    /** The weight of a body radius or a radian away from the anchor. */
    private static final double ANCHOR_WEIGHT = 2;
    /** Per unit of stiffness: the weight of a body radius inside the margin. */
    private static final double CONTACT_WEIGHT = 10;
    /** The weight of nearing traffic by the elbow room. */
    private static final double TRAFFIC_WEIGHT = 2;
    /** Contacts priced at each pose: two on each side hold a body in a door. */
    private static final int CONTACTS = 4;
    /** Pieces into which a segment near an obstacle is cut, to look between its nodes. */
    private static final int PIECES = 4;
    /** The share of a segment's travel by which the body may be nearer between two nodes than at them. */
    private static final double DIP = 0.25;

    private final RouteRequest request;
    private final BandLayout layout;
    private final Room room;
    private final double margin;
    private final double stiffness;
    private final @Nullable TimedPath anchor;
    private final int[] entries;
    private final int width;
    private final double radius;
    private final PlacedBody between;
    private final Corners corners;
    private final Frame passing = new Frame();
    private final NearestContacts contacts = new NearestContacts(CONTACTS);
    private final double[] own;
    private final double[] pair;
    /** The traffic that each node meets. Its time is fixed for one relaxation, so that the cost is smooth. */
    private final Bystanders[] bystanders;

    private PlacedBody placed;
    private PlacedBody lastPlaced;
    private double lastClearance;

    ClearancePrices(
            RouteRequest request,
            BandLayout layout,
            Room room,
            double margin,
            double stiffness,
            TimedPath initial,
            @Nullable TimedPath anchor) {
        this.request = request;
        this.layout = layout;
        this.room = room;
        this.margin = margin;
        this.stiffness = stiffness;
        this.anchor = anchor;
        entries = layout.entries;
        width = layout.width;
        radius = layout.radius;
        placed = new PlacedBody(request.spec().body());
        lastPlaced = new PlacedBody(request.spec().body());
        between = new PlacedBody(request.spec().body());
        corners = new Corners(placed);
        own = new double[width];
        pair = new double[2 * width];
        bystanders = new Bystanders[initial.poses.length];
        double time = 0;
        for (int node = 0; node < bystanders.length; node++) {
            time += node == 0 ? 0 : initial.spans[node - 1];
            bystanders[node] = new Bystanders(request.traffic(), time, request.elbowRoom() / 2);
        }
    }

    /** Adds the prices of a node and of the segment before it. Nodes must come in order. */
    void add(TimedPath path, int node, BandedLeastSquares problem) {
        PlacedBody spare = lastPlaced;
        lastPlaced = placed;
        placed = spare;
        double before = lastClearance;
        lastClearance = addPose(path, node, problem);
        if (node == 0) {
            return;
        }
        double least = Math.min(before, lastClearance);
        double wanted = Math.min(room.wanted(node - 1), room.wanted(node));
        if (wanted > margin && least < Double.POSITIVE_INFINITY) {
            addCorners(path, node - 1, wanted, problem);
        }
        if (least < margin + DIP * State.travel(path.poses[node - 1], path.poses[node], radius)) {
            addBetween(path, node - 1, problem);
        }
    }

    private void addCorners(TimedPath path, int segment, double wanted, BandedLeastSquares problem) {
        double turn = path.poses[segment + 1][YAW] - path.poses[segment][YAW];
        corners.find(request.world(), lastPlaced, placed, turn, wanted, (contact, share) -> {
            passing.set(placed.frame());
            passing.x += (1 - share) * (lastPlaced.frame().x - passing.x);
            passing.y += (1 - share) * (lastPlaced.frame().y - passing.y);
            passing.z += (1 - share) * (lastPlaced.frame().z - passing.z);
            slopesOf(contact, passing, 1 - share, pair, 0);
            slopesOf(contact, passing, share, pair, width);
            problem.add(segment * width, pair, contact.distance - wanted, comfortWeight(wanted));
        });
    }

    /** The narrower the gap, the more each millimetre off its middle matters. */
    private double comfortWeight(double wanted) {
        double scale = Math.max(wanted, FINEST_COMFORT * radius);
        return COMFORT_WEIGHT * Math.sqrt(stiffness) * (margin + request.elbowRoom()) / (scale * scale);
    }

    /** Returns the node's clearance, as far as it matters. */
    private double addPose(TimedPath path, int node, BandedLeastSquares problem) {
        double[] pose = path.poses[node];
        double wanted = room.wanted(node);
        double range = wanted + DIP * radius;
        contacts.find(request.world(), placed.place(pose), range);
        for (int rank = 0; rank < contacts.count() && contacts.get(rank).distance < wanted; rank++) {
            Contact contact = contacts.get(rank);
            slopesOf(contact, placed.frame(), 1, own, 0);
            problem.add(node * width, own, contact.distance - wanted, comfortWeight(wanted));
            if (contact.distance < margin) {
                problem.add(node * width, own, contact.distance - margin, CONTACT_WEIGHT * stiffness / radius);
            }
        }
        double clearance = contacts.count() == 0 ? Double.POSITIVE_INFINITY : contacts.get(0).distance;
        double elbowRoom = request.elbowRoom();
        bystanders[node].find(placed, contacts);
        for (int rank = 0; rank < contacts.count(); rank++) {
            slopesOf(contacts.get(rank), placed.frame(), 1, own, 0);
            problem.add(node * width, own, contacts.get(rank).distance - elbowRoom / 2, TRAFFIC_WEIGHT / elbowRoom);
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
            contacts.find(request.world(), between.place(path.between(segment, share)), margin);
            for (int rank = 0; rank < contacts.count(); rank++) {
                slopesOf(contacts.get(rank), between.frame(), 1 - share, pair, 0);
                slopesOf(contacts.get(rank), between.frame(), share, pair, width);
                problem.add(
                        segment * width,
                        pair,
                        contacts.get(rank).distance - margin,
                        CONTACT_WEIGHT * stiffness / radius);
            }
        }
    }

    private void slopesOf(Contact contact, Frame frame, double scale, double[] out, int first) {
        for (int i = 0; i < entries.length; i++) {
            int entry = entries[i];
            out[first + i] = scale
                    * (entry == YAW
                            ? contact.byYaw(frame)
                            : entry == PITCH
                                    ? contact.byPitch(frame)
                                    : radius * (entry == X ? contact.nx : entry == Y ? contact.ny : contact.nz));
        }
        out[first + entries.length] = 0;
    }
}
