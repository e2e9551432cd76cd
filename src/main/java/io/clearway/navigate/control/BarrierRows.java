package io.clearway.navigate.control;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.motion.NearestContacts;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.qp.QuadraticProgram;
import io.clearway.core.qp.SparseMatrix;
import java.util.stream.Stream;

/**
 * The QP's barrier rows. A contact at a stage gives a supporting hyperplane and a point of the body; h is that point's
 * height above that plane, less the margin, linearised at whichever stage a row needs it.
 */
final class BarrierRows {
    /** The root of the price of moving a slack w from 1 to 0. A slack column holds (1 - w) times this. */
    private static final double SLACK_ROOT = 0.15;
    /** One over the root of the price of breaking a first-order row, and of breaking a higher one. */
    private static final double ELASTIC = 0.05;

    private static final double HIGHER_ELASTIC = 0.3;
    /** Finite, because an infinite bound makes OSQP change the row's type and factorise again. */
    private static final double FAR = 1e3;
    /** Contacts are kept up to this many body radii beyond the margin. */
    private static final double SENSING = 0.4;

    private final QpLayout layout;
    private final QuadraticProgram program;
    private final BarrierChain chain;
    private final PlacedBody placed;
    private final Frame[] frames;
    private final NearestContacts contacts = new NearestContacts(QpLayout.CONTACTS);
    private final Contact moved = new Contact();
    private final boolean spatial;
    private final double radius;
    private final double dt;
    private double margin;
    private double deficit;

    BarrierRows(QpLayout layout, RobotSpec spec, QuadraticProgram program) {
        this.layout = layout;
        this.program = program;
        chain = new BarrierChain(spec.tuning().gamma(), layout.horizon);
        placed = new PlacedBody(spec.body());
        frames = Stream.generate(Frame::new).limit(layout.horizon + 1L).toArray(Frame[]::new);
        spatial = spec.body().is3d();
        radius = spec.radius();
        dt = spec.tuning().dt();
    }

    /** Begins a pass over the stages, from a state with this clearance. */
    void begin(double[] state, double margin, double clearance) {
        this.margin = margin;
        deficit = Math.min(clearance - margin, 0);
        frames[0].set(state[X], state[Y], state[Z], state[YAW], state[PITCH]);
    }

    void fill(int stage, double[] state, Surroundings surroundings) {
        frames[stage].set(placed.place(state).frame());
        double range = margin + SENSING * radius;
        contacts.find(surroundings.world, placed, range);
        for (MovingObstacle peer : surroundings.peers) {
            peer.addContacts(surroundings.now + stage * dt, placed, range, contacts);
        }
        // w >= 0 keeps every first-order row on the safe side of its plane.
        program.constraints.add(layout.slackRow(stage), layout.slackColumn(stage, 1), 1);
        bound(layout.slackRow(stage), -FAR, SLACK_ROOT);
        for (int rank = 0; rank < QpLayout.CONTACTS; rank++) {
            for (int order = 1; order <= chain.orders(); order++) {
                fillRow(stage, order, rank);
            }
        }
    }

    private void fillRow(int stage, int order, int rank) {
        int row = layout.barrierRow(stage, order, rank);
        if (stage < order) {
            bound(row, -1, FAR);
            return;
        }
        boolean used = rank < contacts.count();
        Contact contact = contacts.get(rank);
        double scale = used ? 1 / radius : 0;
        double nominal = 0;
        for (int at = 1; at <= stage; at = BarrierChain.involves(order, stage, at + 1) ? at + 1 : stage - order + 1) {
            if (BarrierChain.involves(order, stage, at)) {
                double weight = scale * chain.weight(order, stage, at);
                Contact there = used && at != stage ? carry(contact, stage, at) : contact;
                nominal += used ? weight * (there.distance - margin) : 0;
                addGradient(row, at, there, weight);
            }
        }
        double h0 = used ? carry(contact, stage, 0).distance - margin : 0;
        double demand = -scale * chain.weight(order, stage, 0) * (order == 1 ? Math.max(h0, deficit) : h0);
        if (order == 1) {
            program.constraints.add(row, layout.slackColumn(stage, 1), Math.max(demand, 0) / SLACK_ROOT);
            program.constraints.add(row, layout.elasticColumn(stage), used ? ELASTIC : 0);
        } else {
            program.constraints.add(
                    row,
                    layout.slackColumn(stage, order),
                    used ? Math.max(Math.abs(demand) / SLACK_ROOT, HIGHER_ELASTIC) : 0);
        }
        bound(row, used ? demand - nominal : -1, FAR);
    }

    private void addGradient(int row, int stage, Contact contact, double weight) {
        SparseMatrix matrix = program.constraints;
        layout.add(matrix, row, stage, X, weight * contact.nx);
        layout.add(matrix, row, stage, Y, weight * contact.ny);
        layout.add(matrix, row, stage, YAW, weight * contact.byYaw(frames[stage]));
        if (spatial) {
            layout.add(matrix, row, stage, Z, weight * contact.nz);
            layout.add(matrix, row, stage, PITCH, weight * contact.byPitch(frames[stage]));
        }
    }

    /** The same body point against the same plane, at another stage. */
    private Contact carry(Contact contact, int fromStage, int toStage) {
        Frame from = frames[fromStage];
        Frame to = frames[toStage];
        double dx = contact.px - from.x;
        double dy = contact.py - from.y;
        double dz = contact.pz - from.z;
        double ahead = from.ahead(dx, dy, dz);
        double left = from.left(dx, dy);
        double up = from.up(dx, dy, dz);
        moved.set(contact);
        moved.px = to.x + to.turnX(ahead, left, up);
        moved.py = to.y + to.turnY(ahead, left, up);
        moved.pz = to.z + to.turnZ(ahead, up);
        moved.distance += contact.nx * (moved.px - contact.px)
                + contact.ny * (moved.py - contact.py)
                + contact.nz * (moved.pz - contact.pz);
        return moved;
    }

    private void bound(int row, double lower, double upper) {
        program.lower[row] = lower;
        program.upper[row] = upper;
    }
}
