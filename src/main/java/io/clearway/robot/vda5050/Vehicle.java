package io.clearway.robot.vda5050;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Code;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.Reason;
import io.clearway.robot.mission.Cause;
import io.clearway.robot.mission.Command;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mailbox;
import io.clearway.robot.mission.MissionCode;
import io.clearway.robot.mission.Mode;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.mission.Progress;
import io.clearway.robot.mission.Report;
import io.clearway.robot.mission.Status;
import io.clearway.robot.protocol.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A robot as a VDA 5050 vehicle. It turns orders into the robot's own commands, and its events into the state. */
public final class Vehicle implements Feed, Observer {
    public static final int MAX_PAYLOAD = Requests.MAX_BYTES;
    static final List<String> OWN_ACTIONS =
            List.of("cancelOrder", "startPause", "stopPause", "stateRequest", "factsheetRequest", "initPosition");
    /** Actions that may be under way, and warnings that the state shows. */
    private static final int MAX_UNDERWAY = 64;

    private static final int MAX_WARNINGS = 8;

    enum Hold implements Code {
        MASTER_PAUSED,
        ACTION_RUNNING
    }

    /** The port to the master control's broker. It must not wait. */
    public interface Line {
        void publish(String topic, byte[] payload, Link.Delivery delivery);
    }

    private final Robot robot;
    private final VdaSettings settings;
    private final Line line;
    private final Mailbox mailbox;
    private final Intake intake;
    private final Bulletins bulletins;
    private final Actions actions;
    private final OrderBook book;
    private final Deque<Problem> warnings = new ArrayDeque<>();
    /** Instant actions that end once the robot rests. */
    private final List<Action> braking = new ArrayList<>();

    private final AtomicBoolean newlyConnected = new AtomicBoolean();
    private volatile boolean connected;
    private Optional<Report.Whereabouts> whereabouts = Optional.empty();
    /** By startPause, and by a pause on Clearway's own topics while the order is in force. */
    private boolean paused;

    private boolean pausedAtRobot;
    private boolean inCommand;

    private Vehicle(Robot robot, VdaSettings settings, Clock clock, Line line, Consumer<byte[]> script) {
        this.robot = robot;
        this.settings = settings;
        this.line = line;
        mailbox = robot.supervisor().mailbox();
        intake = new Intake(
                settings,
                new Requests(settings, robot.setup().spec(), robot.obstacles().world()));
        bulletins = new Bulletins(
                settings, clock, (topic, payload) -> line.publish(topic, payload, Link.Delivery.FLEETING));
        actions = new Actions(settings.actionTimeout(), request -> script.accept(Json.bytes(request)), this::giveUp);
        book = new OrderBook(mailbox, actions, new EdgeSpeeds(robot.supervisor().speedRules()));
    }

    /**
     * Puts a robot under a master control, before the robot's own link starts.
     *
     * @param script takes what goes out on the robot's "action" topic
     */
    public static Vehicle of(Robot robot, VdaSettings settings, Clock clock, Line line, Consumer<byte[]> script) {
        Vehicle vehicle = new Vehicle(robot, settings, clock, line, script);
        robot.supervisor().addFeed(vehicle);
        robot.supervisor().addObserver(vehicle);
        robot.inbox().listen("action_result", vehicle.intake::fromScript);
        return vehicle;
    }

    public List<String> subscriptions() {
        return List.of(settings.topic("order"), settings.topic("instantActions"));
    }

    /** The payload of the connection topic, from any thread. */
    public byte[] connection(String state) {
        return bulletins.stamped("connection", Json.object().put("connectionState", state));
    }

    public void setConnected(boolean up) {
        connected = up;
        if (up) {
            sendFactsheet();
            newlyConnected.set(true);
        }
    }

    /** Takes a message on the network's thread. */
    public void receive(String topic, byte[] payload, boolean retained) {
        intake.fromMaster(topic, payload, retained);
    }

    @Override
    public Optional<Reason> catchUp(double now) {
        Status status = robot.supervisor().status();
        if (status.resting()) {
            braking.forEach(action -> actions.set(action, Actions.Stage.FINISHED, ""));
            braking.clear();
        }
        if (newlyConnected.getAndSet(false)) {
            bulletins.repeat();
        }
        intake.drain().forEach(this::read);
        if (isLatched(status)) {
            interrupt(status.reason());
            actions.abandon(status.reason(), true);
        }
        boolean free = connected && !isPaused(status);
        if (free && actions.blocker().isEmpty()) {
            book.enterEdge();
        }
        actions.step(now, status.resting(), free);
        if (inCommand != book.inForce()) {
            inCommand = !inCommand;
            pausedAtRobot = false;
            mailbox.post(new Command.UnderOrders(inCommand));
        }
        return hold();
    }

    private void read(Intake.Item item) {
        if (item instanceof Intake.Ordered ordered) {
            take(ordered.order());
        } else if (item instanceof Intake.Instant instant) {
            instant.actions().forEach(this::obey);
        } else if (item instanceof Intake.Result result) {
            actions.confirm(result.actionId(), result.finished(), result.description());
        } else if (item instanceof Intake.Refusal refusal) {
            warn(refusal.problem());
        }
    }

    private Optional<Reason> hold() {
        if (paused) {
            return Optional.of(Hold.MASTER_PAUSED.because("paused by the master control"));
        }
        if (!connected && book.inForce()) {
            return Optional.of(Cause.NO_BROKER.because("no connection to the master control's broker"));
        }
        return actions.blocker()
                .map(action -> Hold.ACTION_RUNNING.because("waiting for the action " + Text.quote(action.type())));
    }

    private boolean isPaused(Status status) {
        return paused
                || pausedAtRobot
                || status.progress().filter(Progress::paused).isPresent();
    }

    private static boolean isLatched(Status status) {
        return status.mode() == Mode.ESTOP || status.mode() == Mode.FAULT;
    }

    /** Whether the robot drives for someone who speaks Clearway's own protocol. */
    private boolean isManual(Status status) {
        return !book.inForce()
                && status.progress()
                        .map(mission -> !mission.id().equals(book.missionId()))
                        .orElse(status.task().isEmpty() && status.route().isPresent());
    }

    private void take(Order order) {
        Status status = robot.supervisor().status();
        bulletins.repeat();
        if (book.isRepeat(order)) {
            return;
        }
        Optional<Problem> refusal;
        if (isLatched(status)) {
            refusal = Optional.of(order.refusal(Problem.ORDER, status.reason() + "; the robot needs a reset"));
        } else if (isManual(status)) {
            refusal = Optional.of(order.refusal(Problem.ORDER, "the robot is driving for someone else"));
        } else if (braking.stream().anyMatch(action -> action.type().equals("cancelOrder"))) {
            refusal = Optional.of(order.refusal(Problem.ORDER, "cancelOrder has not finished"));
        } else if (whereabouts.isEmpty()) {
            refusal = Optional.of(order.refusal(Problem.NO_ROUTE, "the robot does not know where it is"));
        } else {
            refusal = book.take(order, whereabouts.get());
        }
        refusal.ifPresentOrElse(this::warn, warnings::clear);
    }

    private void obey(Action action) {
        bulletins.repeat();
        if (actions.knows(action)) {
            return;
        }
        actions.add(action, true);
        try {
            switch (action.type()) {
                case "cancelOrder" -> cancel(action);
                case "startPause" -> {
                    paused = true;
                    brake(action);
                }
                case "stopPause", "stateRequest", "factsheetRequest", "initPosition" -> {
                    doAtOnce(action);
                    actions.set(action, Actions.Stage.FINISHED, "");
                }
                default -> handOver(action);
            }
        } catch (BadInput e) {
            actions.set(action, Actions.Stage.FAILED, String.valueOf(e.getMessage()));
        }
    }

    private void doAtOnce(Action action) {
        if (action.type().equals("stopPause")) {
            paused = false;
            if (book.inForce() && isPaused(robot.supervisor().status())) {
                mailbox.post(new Command.Resume());
            }
        } else if (action.type().equals("factsheetRequest")) {
            sendFactsheet();
        } else if (action.type().equals("initPosition")) {
            Field given = Json.field(action.parameters());
            given.get("mapId").oneOf(List.of(settings.mapId()));
            robot.positioning()
                    .orElseThrow(() -> new BadInput("only a robot with pose.source: lidar can be told where it is"))
                    .tell(new Pose(
                            given.get("x").number(),
                            given.get("y").number(),
                            given.get("theta").number()));
        }
    }

    private void handOver(Action action) {
        if (!settings.actions().orElse(List.of()).contains(action.type())) {
            throw new BadInput("this robot has no instant action " + Text.quote(action.type()));
        }
        if (actions.underway() >= MAX_UNDERWAY) {
            throw new BadInput("too many actions are under way");
        }
        actions.trigger(action);
    }

    private void cancel(Action action) {
        if (!book.busy()) {
            warn(Problem.warning("noOrderToCancel", "there is no order").about("actionId", action.id()));
            throw new BadInput("there is no order");
        }
        if (book.inForce()) {
            mailbox.post(new Command.Cancel());
        }
        book.cancel();
        brake(action);
    }

    private void brake(Action action) {
        actions.set(action, Actions.Stage.RUNNING, "");
        braking.add(action);
    }

    private void interrupt(String why) {
        if (book.inForce()) {
            book.interrupt(why);
        }
    }

    /** What an action should have done is not done, so the robot does not drive on. */
    private void giveUp(String why) {
        mailbox.post(new Command.Cancel());
        book.interrupt(why);
    }

    private void warn(Problem problem) {
        warnings.remove(problem);
        warnings.add(problem);
        if (warnings.size() > MAX_WARNINGS) {
            warnings.remove();
        }
    }

    private void sendFactsheet() {
        line.publish(
                settings.topic("factsheet"),
                bulletins.stamped("factsheet", Factsheet.of(robot.setup(), settings)),
                Link.Delivery.KEPT);
    }

    @Override
    public void event(Event event) {
        boolean ours = event.id().equals(book.missionId());
        Code code = event.why().code();
        if (code == MissionCode.PAUSED || code == MissionCode.RESUMED) {
            pausedAtRobot = inCommand && code == MissionCode.PAUSED;
        } else if (ours && (code == MissionCode.POINT_PASSED || code == MissionCode.STOP_REACHED) && book.hasBase()) {
            book.reached();
        } else if (ours && event.type() == Event.Type.ACCEPTED && book.problem().isPresent()) {
            // The order was interrupted while its steps were in the mailbox.
            mailbox.post(new Command.Cancel());
        } else if (event.type() == Event.Type.CANCELLED && (ours || code == Cause.NO_GOAL)) {
            interrupt("it was cancelled at the robot");
        } else if (ours && event.isTrouble() && code != MissionCode.UNDER_ORDERS) {
            interrupt(event.reason());
        }
    }

    @Override
    public void report(Report report) {
        whereabouts = report.whereabouts();
        if (!connected) {
            return;
        }
        ObjectNode state = Json.object()
                .put("operatingMode", isManual(report.status()) ? "MANUAL" : "AUTOMATIC")
                .put("paused", isPaused(report.status()));
        book.write(state);
        actions.write(state.putArray("actionStates"));
        List<Problem> problems =
                Stream.concat(book.problem().stream(), warnings.stream()).toList();
        if (bulletins.tell(state, problems, report, robot.inbox().battery().level())) {
            actions.shown();
        }
    }
}
