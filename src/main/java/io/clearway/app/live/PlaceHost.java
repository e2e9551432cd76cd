package io.clearway.app.live;

import io.clearway.adapter.realtime.Scheduling;
import io.clearway.app.config.RosMapWriter;
import io.clearway.core.geometry.World;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.navigate.locate.ShapeSurfaces;
import io.clearway.navigate.locate.SurfaceMap;
import io.clearway.navigate.mapping.Survey;
import io.clearway.robot.Robot;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.place.PlaceAids;
import io.clearway.robot.place.PlaceCode;
import io.clearway.robot.place.Positioning;
import io.clearway.robot.protocol.SurveyMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a daemon adds for a robot that finds its own place: a thread that matches scans, and a slower one that remembers the
 * place, and publishes and saves the map. Neither starts for any other robot.
 */
public final class PlaceHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PlaceHost.class);
    private static final long ROUND_MILLIS = 500;
    /** After drawing the map it rests this many times as long, so that a large one takes a bounded share of a core. */
    private static final int REST = 4;
    /** Seconds for the last save at shutdown. */
    private static final long LAST_SAVE = 5;

    private final Path folder;
    private final Optional<PlaceFile> memory;
    private final Function<World, SurfaceMap> surfaces;
    private final ExecutorService matcher = Executors.newSingleThreadExecutor(job -> daemon("locate", job));
    private final ScheduledExecutorService chores =
            Executors.newSingleThreadScheduledExecutor(job -> daemon("map", () -> {
                Scheduling.lowerThisThread();
                job.run();
            }));
    private final AtomicBoolean saveWanted = new AtomicBoolean();
    private final AtomicBoolean reconnected = new AtomicBoolean();
    private Optional<Robot> served = Optional.empty();
    private Optional<Survey> published = Optional.empty();
    private Optional<Survey> saved = Optional.empty();
    private long restsUntil = System.nanoTime();

    private PlaceHost(Path folder, Optional<PlaceFile> memory, Function<World, SurfaceMap> surfaces) {
        this.folder = folder;
        this.memory = memory;
        this.surfaces = surfaces;
    }

    /** For a real robot, which stays where it is over a restart. */
    public static PlaceHost real(Path folder, Function<World, SurfaceMap> surfaces) {
        return new PlaceHost(folder, Optional.of(new PlaceFile(folder)), surfaces);
    }

    /** For a simulated one, which is put on its start each time, and whose walls are exactly its world's. */
    public static PlaceHost simulated(Path folder) {
        return new PlaceHost(folder, Optional.empty(), ShapeSurfaces::of);
    }

    private static Thread daemon(String name, Runnable job) {
        Thread thread = new Thread(job, name);
        thread.setDaemon(true);
        return thread;
    }

    PlaceAids aids() {
        return new PlaceAids(matcher, surfaces, memory.flatMap(PlaceFile::kept));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A round catches what it throws.
    void serve(Robot robot, Consumer<byte[]> publisher) {
        if (robot.positioning().isEmpty()) {
            return;
        }
        served = Optional.of(robot);
        if (robot.setup().makesMap()) {
            robot.inbox().direct().onSaveMap(() -> saveWanted.set(true));
        }
        robot.supervisor().addObserver(new Observer() {
            @Override
            public void connectionChanged(boolean connected) {
                reconnected.set(connected);
            }
        });
        chores.scheduleWithFixedDelay(() -> round(robot, publisher), 0, ROUND_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void round(Robot robot, Consumer<byte[]> publisher) {
        long began = System.nanoTime();
        try {
            remember(robot);
            Optional<Survey> survey = surveyOf(robot);
            if (saveWanted.getAndSet(false)) {
                robot.supervisor().mailbox().post(save(survey, freeName()));
            }
            if (survey.isPresent()
                    && began - restsUntil >= 0
                    && (reconnected.getAndSet(false) || !survey.equals(published))) {
                published = survey;
                publisher.accept(SurveyMessage.write(survey.get().draw(Survey.RESOLUTION)));
                restsUntil = System.nanoTime() + REST * (System.nanoTime() - began);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.warn("The map is not published: {}", e.toString());
        }
    }

    private static Optional<Survey> surveyOf(Robot robot) {
        return robot.positioning().flatMap(Positioning::survey);
    }

    private void remember(Robot robot) {
        boolean resting = robot.supervisor().status().resting();
        memory.ifPresent(
                file -> robot.positioning().flatMap(Positioning::place).ifPresent(pose -> file.update(pose, resting)));
    }

    /** An earlier map may be the one that a config names, so none is overwritten. */
    private Path freeName() {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> folder.resolve("map-" + number + ".yaml"))
                .filter(file -> !Files.exists(file))
                .findFirst()
                .orElseThrow();
    }

    private Mail.Announce save(Optional<Survey> survey, Path file) {
        try {
            Files.createDirectories(folder);
            RosMapWriter.write(
                    file,
                    survey.orElseThrow(() -> new Failure("no scan has come yet"))
                            .draw(Survey.RESOLUTION));
            saved = survey;
            return new Mail.Announce(
                    Event.Type.NOTICE,
                    "",
                    PlaceCode.MAP_SAVED.because(
                            "saved the map as " + file + "; to use it, make that world.map, and restart"));
        } catch (IOException | BadInput | Failure e) {
            return new Mail.Announce(
                    Event.Type.REFUSED,
                    "",
                    PlaceCode.MAP_NOT_SAVED.because("the map was not saved: " + e.getMessage()));
        }
    }

    /** Call it once the robot has stopped. A map that was never saved is kept until the next one that never was. */
    @Override
    public void close() {
        matcher.shutdownNow();
        served.ifPresent(robot -> chores.execute(() -> {
            remember(robot);
            Optional<Survey> survey = surveyOf(robot).filter(Survey::hasGrown);
            if (survey.isPresent() && !survey.equals(saved)) {
                LOG.info(
                        "{}",
                        save(survey, folder.resolve("unsaved-map.yaml")).why().sentence());
            }
        }));
        served = Optional.empty();
        chores.shutdown();
        try {
            if (!chores.awaitTermination(LAST_SAVE, TimeUnit.SECONDS)) {
                LOG.warn("The map was still being saved at shutdown");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
