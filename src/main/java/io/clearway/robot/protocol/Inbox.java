package io.clearway.robot.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.geometry.Convex;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.navigate.fleet.PeerMessage;
import io.clearway.navigate.fleet.Roster;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Fault;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.PoseQueue;
import io.clearway.robot.io.Reason;
import io.clearway.robot.loop.Interlock;
import io.clearway.robot.mission.Command;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.mission.Mailbox;
import io.clearway.robot.peers.FleetNews;
import io.clearway.robot.world.PublishedObstacles;
import io.clearway.robot.world.SpeedRules;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Checks each message on the network's thread, and passes on what is sound. An emergency stop acts here and now; a
 * flood is dropped before it is parsed.
 */
public final class Inbox implements Feed {
    /** The largest payloads, in bytes: of a pose or a command, and of anything. */
    private static final int MAX_SMALL = 8 * 1024;

    public static final int MAX_PAYLOAD = 256 * 1024;

    /** Takes one subject's messages on the network's thread, and throws {@link BadInput} to refuse one. */
    public interface Listener {
        void receive(byte[] payload, boolean retained);
    }

    private final Map<String, Listener> listeners = new ConcurrentHashMap<>();
    private final String self;
    private final Topics topics;
    private final Clock clock;
    private final Interlock interlock;
    private final ObstacleFeed obstacles;
    private final ObstacleFeed slowZones;
    private final PoseQueue poses;
    private final PoseReader poseReader;
    private final PoseTiming timing;
    private final Function<byte[], PeerMessage> decoder;
    private final Mailbox mailbox;
    private final AtomicLong refused = new AtomicLong();
    private final Battery battery = new Battery();
    private final MissionCommands missions;

    private final Throttle poseThrottle = new Throttle(500);
    private final Throttle commandThrottle = new Throttle(10);
    private final Throttle directThrottle = new Throttle(50);
    private final DirectCommands direct;
    private final Throttle complaintThrottle = new Throttle(2);
    private final Map<String, Throttle> peerThrottles = new HashMap<>();

    private boolean brokerRemembers;
    /** At the start of a connection a command may be a replay, which not every broker marks. */
    private volatile boolean replaying = true;

    public Inbox(
            String self,
            Clock clock,
            Connection connection,
            Mailbox mailbox,
            Interlock interlock,
            PoseQueue poses,
            PublishedObstacles obstacles,
            SpeedRules speeds) {
        this.self = self;
        this.clock = clock;
        this.mailbox = mailbox;
        this.interlock = interlock;
        this.poses = poses;
        this.obstacles = new ObstacleFeed(
                new Shelf.Obstacles(obstacles), (name, reason) -> refuse(Topics.OBSTACLES + "/" + name, reason));
        slowZones = new ObstacleFeed(
                new Shelf.SlowZones(speeds),
                (name, reason) -> refuse(Topics.ALL + "/" + Topics.SLOW_ZONES + name, reason));
        poseReader = new PoseReader(connection.frame(), mailbox::post);
        direct = new DirectCommands(mailbox, poseReader);
        missions = new MissionCommands(mailbox, refused::incrementAndGet);
        listen(Battery.SUBJECT, battery);
        topics = connection.topics();
        timing = connection.timing();
        decoder = connection.decoder();
    }

    /** The filters to subscribe to once per connection. */
    public List<String> subscriptions() {
        return Stream.concat(
                        Stream.of(
                                topics.of(self, "cmd/+"),
                                topics.of(Topics.ALL, "cmd/+"),
                                topics.of(Topics.OBSTACLES, "#"),
                                topics.of(Topics.ALL, Topics.SLOW_ZONES + "#"),
                                topics.of(self, "pose")),
                        listeners.keySet().stream().map(subject -> topics.of(self, subject)))
                .toList();
    }

    /** Adds a subject under this robot's name, such as "scan". Call it before the link starts. */
    public void listen(String subject, Listener listener) {
        listeners.put(subject, listener);
    }

    public DirectCommands direct() {
        return direct;
    }

    public MissionCommands missions() {
        return missions;
    }

    public Battery battery() {
        return battery;
    }

    public void connected() {
        mailbox.post(new Mail.Connected());
    }

    public synchronized void disconnected(String reason) {
        replaying = true;
        obstacles.disconnected();
        slowZones.disconnected();
        brokerRemembers = false;
        mailbox.post(new Mail.Disconnected(reason));
    }

    /** All that the broker had retained for this robot's own subscriptions has been delivered. */
    public void replayDone() {
        replaying = false;
    }

    public synchronized void rollCallDone(int number) {
        replayDone();
        obstacles.replayed(brokerRemembers);
        slowZones.replayed(brokerRemembers);
        post(new FleetNews.RollCallDone(number));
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
            obstacles.offer(subject, payload, clock.now());
        } else if (owner.equals(Topics.ALL) && subject.startsWith(Topics.SLOW_ZONES)) {
            slowZones.offer(subject.substring(Topics.SLOW_ZONES.length()), payload, clock.now());
        } else if (subject.startsWith("cmd/")) {
            command(owner, subject, payload, retained || replaying);
        } else if (owner.equals(self) && listeners.containsKey(subject)) {
            listeners.get(subject).receive(payload, retained);
        } else if (subject.equals("pose")) {
            pose(payload, retained);
        } else if (subject.equals("status")) {
            // A roll call relies on every status that it replays, so those are never dropped.
            if (!retained) {
                admit(owner, payload);
            }
            post(
                    payload.length == 0
                            ? new FleetNews.Cleared(owner)
                            : new FleetNews.Presence(
                                    owner, !Arrays.equals(payload, "offline".getBytes(UTF_8)), retained));
        } else if (subject.equals("trajectory")) {
            admit(owner, payload);
            post(
                    payload.length == 0
                            ? new FleetNews.Cleared(owner)
                            : new FleetNews.Heard(decode(owner, payload), retained));
        }
    }

    private PeerMessage decode(String owner, byte[] payload) {
        PeerMessage message = decoder.apply(sized(payload, MAX_PAYLOAD));
        if (!message.sender().id().equals(owner)) {
            throw new BadInput(
                    "it claims to be from " + Text.quote(message.sender().id()));
        }
        return message;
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
        if (direct.locates()) {
            throw new BadInput("this robot finds its own place; to tell it where it is, use cmd/pose");
        }
        if (retained) {
            throw new BadInput("a retained pose may be old; publish poses without the retain flag");
        }
        throttle(poseThrottle, 1);
        PoseFormat.Stamped measured = poseReader.read(sized(payload, MAX_SMALL));
        if (!poses.offer(measured.pose(), timing.timeOf(measured.stamp()), timing.believes(measured.stamp()), null)) {
            refused.incrementAndGet();
        }
    }

    private void command(String owner, String subject, byte[] payload, boolean replayed) {
        if (subject.equals("cmd/estop")) {
            interlock.trip(Fault.STOP_MESSAGE);
        } else if (subject.equals("cmd/cancel")) {
            mailbox.post(new Command.Cancel());
        } else if (subject.equals("cmd/pause")) {
            mailbox.post(new Command.Pause());
        } else if (direct.knows(subject)) {
            throttle(directThrottle, 1);
            direct.obey(subject, sized(payload, MAX_SMALL), replayed, owner.equals(self));
        } else {
            throttle(commandThrottle, 1);

            if (missions.knows(subject)) {
                missions.obey(
                        subject,
                        Json.parse(sized(payload, subject.equals("cmd/goal") ? MAX_SMALL : MAX_PAYLOAD)),
                        replayed);
            } else if (!subject.equals("cmd/reset") && !subject.equals("cmd/resume")) {
                throw new BadInput(
                        "the commands are goal, mission, append, pause, resume, cancel, estop, reset, drive, pose and save_map");
            } else if (replayed) {
                throw new BadInput("a retained " + subject.substring("cmd/".length())
                        + " is not obeyed; publish it without the retain flag");
            } else {
                mailbox.post(subject.equals("cmd/reset") ? new Command.Reset(interlock.trips()) : new Command.Resume());
            }
        }
    }

    private void throttle(Throttle throttle, double cost) {
        if (!throttle.admit(clock.now(), cost) || mailbox.crowded()) {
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
            mailbox.post(new Mail.Announce(
                    Event.Type.REFUSED, "", MessageCode.BAD_MESSAGE.because(Text.quote(subtopic) + ": " + reason)));
        }
    }

    private void post(FleetNews news) {
        mailbox.post(new Mail.FromFleet(news));
    }

    /** Takes in some of the obstacles and slow zones that have come. The robot holds until it has them all. */
    @Override
    public Optional<Reason> catchUp(double now) {
        Optional<Reason> forZones = slowZones.catchUp(now);
        return obstacles.catchUp(now).or(() -> forZones);
    }

    @Override
    public Optional<String> nameOf(Convex piece) {
        return obstacles.nameOf(piece);
    }
}
