package io.clearway.robot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.core.motion.Goal;
import io.clearway.navigate.estimate.PoseQueue;
import io.clearway.navigate.fleet.PeerMessage;
import io.clearway.navigate.fleet.Roster;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Checks each message on the network's thread, and passes on what is sound. An emergency stop acts here and now; a
 * flood is dropped before it is parsed.
 */
public final class Inbox {
    /** The largest payloads, in bytes: of a pose or a command, and of anything. */
    private static final int MAX_SMALL = 8 * 1024;

    public static final int MAX_PAYLOAD = 256 * 1024;
    private static final int MAX_WAITING = 8192;
    private static final int MAX_ID = 64;

    private final String self;
    private final Topics topics;
    private final Clock clock;
    private final Interlock interlock;
    private final ObstacleFeed obstacles;
    private final PoseQueue poses;
    private final PoseTiming timing;
    private final Function<byte[], PeerMessage> decoder;
    private final Queue<Mail> mail = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicLong refused = new AtomicLong();
    private final AtomicLong goals = new AtomicLong();
    private final AtomicBoolean cancelWaiting = new AtomicBoolean();
    private final Throttle poseThrottle = new Throttle(500);
    private final Throttle commandThrottle = new Throttle(10);
    private final Throttle complaintThrottle = new Throttle(2);
    private final Map<String, Throttle> peerThrottles = new HashMap<>();

    private boolean brokerRemembers;
    /** At the start of a connection a command may be a replay, which not every broker marks. */
    private volatile boolean replaying = true;

    Inbox(String self, Ports ports, Interlock interlock, LiveObstacles obstacles) {
        this.self = self;
        this.interlock = interlock;
        this.obstacles = new ObstacleFeed(obstacles);
        topics = ports.topics();
        clock = ports.clock();
        poses = ports.poses();
        timing = ports.timing();
        decoder = ports.decoder();
    }

    /** The filters to subscribe to once per connection. */
    public List<String> subscriptions() {
        return List.of(
                topics.of(self, "cmd/+"),
                topics.of(Topics.ALL, "cmd/+"),
                topics.of(Topics.OBSTACLES, "#"),
                topics.of(self, "pose"));
    }

    public void connected() {
        post(new Mail.Connection(true, ""));
    }

    public synchronized void disconnected(String reason) {
        replaying = true;
        obstacles.disconnected();
        brokerRemembers = false;
        post(new Mail.Connection(false, reason));
    }

    /** All that the broker had retained for this robot's own subscriptions has been delivered. */
    public void replayDone() {
        replaying = false;
    }

    public synchronized void rollCallDone(int number) {
        replayDone();
        obstacles.replayed(brokerRemembers);
        post(new Mail.RollCallDone(number));
    }

    /** Gives a goal without the broker. */
    public void goTo(String id, Goal goal) {
        post(new Mail.GoTo(id, goal));
    }

    /** Releases the interlock without the broker. */
    public void reset() {
        post(new Mail.Reset(interlock.trips()));
    }

    /** Messages that were malformed, too large or too many. */
    public long refused() {
        return refused.get();
    }

    public synchronized void receive(String topic, byte[] payload, boolean retained) {
        Optional<Topics.Address> address = topics.parse(topic);
        try {
            address.ifPresent(to -> route(to.owner(), to.subject(), payload, retained));
        } catch (BadInput e) {
            refuse(topic.substring(topics.prefix().length()), String.valueOf(e.getMessage()));
        }
    }

    private void route(String owner, String subject, byte[] payload, boolean retained) {
        brokerRemembers |= retained && owner.equals(self) && subject.equals("trajectory");
        if (owner.equals(Topics.OBSTACLES)) {
            obstacles.offer(subject, payload);
        } else if (subject.startsWith("cmd/")) {
            command(subject, payload, retained || replaying);
        } else if (subject.equals("pose")) {
            pose(payload, retained);
        } else if (subject.equals("status") && payload.length > 0) {
            admit(owner, payload);
            post(new Mail.Presence(owner, !Arrays.equals(payload, "offline".getBytes(UTF_8))));
        } else if (subject.equals("trajectory")) {
            admit(owner, payload);
            post(payload.length == 0 ? new Mail.Clear(owner) : heard(owner, payload));
        }
    }

    private Mail heard(String owner, byte[] payload) {
        PeerMessage message = decoder.apply(sized(payload, MAX_PAYLOAD));
        if (!message.sender().id().equals(owner)) {
            throw new BadInput(
                    "it claims to be from " + Text.quote(message.sender().id()));
        }
        return new Mail.Heard(message);
    }

    private void admit(String peer, byte[] payload) {
        if (peerThrottles.size() > 4 * Roster.MAX_PEERS) {
            peerThrottles.clear();
        }
        throttle(
                peerThrottles.computeIfAbsent(peer, id -> new Throttle(250)),
                Math.max(1, (double) payload.length / MAX_SMALL));
    }

    private void pose(byte[] payload, boolean retained) {
        if (retained) {
            throw new BadInput("a retained pose may be old; publish poses without the retain flag");
        }
        throttle(poseThrottle, 1);
        PoseFormat.Pose pose = PoseFormat.read(Json.parse(sized(payload, MAX_SMALL)));
        if (!poses.offer(pose.x(), pose.y(), pose.yaw(), timing.timeOf(pose.stamp()))) {
            refused.incrementAndGet();
        }
    }

    private void command(String subject, byte[] payload, boolean replayed) {
        if (subject.equals("cmd/estop")) {
            interlock.trip(Fault.STOP_MESSAGE);
        } else if (subject.equals("cmd/cancel")) {
            // Never throttled; but a flood needs only one to be waiting since the last goal.
            if (!cancelWaiting.getAndSet(true)) {
                post(new Mail.Cancel());
            }
        } else {
            throttle(commandThrottle, 1);
            cancelWaiting.set(false);
            if (subject.equals("cmd/goal")) {
                goal(Json.parse(sized(payload, MAX_SMALL)), replayed);
            } else if (!subject.equals("cmd/reset")) {
                throw new BadInput("the commands are goal, cancel, estop and reset");
            } else if (replayed) {
                throw new BadInput("a retained reset is not obeyed; publish it without the retain flag");
            } else {
                reset();
            }
        }
    }

    private void goal(Field message, boolean replayed) {
        String given = message.find("id").map(Field::text).orElseGet(() -> "goal-" + goals.incrementAndGet());
        String id = given.substring(0, Math.min(given.length(), MAX_ID));
        try {
            if (replayed) {
                throw new BadInput("a retained goal is not obeyed; publish it without the retain flag");
            }
            message.allow("x", "y", "yaw", "id");
            goTo(
                    id,
                    new Goal(
                            message.get("x").number(),
                            message.get("y").number(),
                            0,
                            message.find("yaw").map(Field::number).orElse(Double.NaN)));
        } catch (BadInput e) {
            refused.incrementAndGet();
            post(new Mail.Refused(id, String.valueOf(e.getMessage())));
        }
    }

    private void throttle(Throttle throttle, double cost) {
        if (!throttle.admit(clock.now(), cost) || waiting.get() > MAX_WAITING) {
            throw new BadInput("too many messages");
        }
    }

    private static byte[] sized(byte[] payload, int most) {
        if (payload.length > most) {
            throw new BadInput("larger than " + most + " bytes");
        }
        return payload;
    }

    private synchronized void refuse(String subtopic, String reason) {
        refused.incrementAndGet();
        if (complaintThrottle.admit(clock.now(), 1)) {
            post(new Mail.Refused("", Text.quote(subtopic) + ": " + reason));
        }
    }

    private void post(Mail item) {
        waiting.incrementAndGet();
        mail.add(item);
    }

    /** Takes in some of the obstacles that have come, and returns whether that was all. */
    boolean takeObstacles() {
        return obstacles.catchUp((name, reason) -> refuse(Topics.OBSTACLES + "/" + name, reason));
    }

    /** Hands over what is waiting now, and no more, so that a flood cannot keep the caller here. */
    void drain(Consumer<Mail> reader) {
        cancelWaiting.set(false);
        for (int left = waiting.get(); left > 0; left--) {
            Mail item = mail.poll();
            if (item != null) {
                waiting.decrementAndGet();
                reader.accept(item);
            }
        }
    }
}
