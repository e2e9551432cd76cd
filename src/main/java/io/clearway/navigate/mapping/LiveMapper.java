package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.Alignment;
import io.clearway.navigate.locate.Continuity;
import io.clearway.navigate.locate.Estimate;
import io.clearway.navigate.locate.Fix;
import io.clearway.navigate.locate.GridSurfaces;
import io.clearway.navigate.locate.Locator;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.PlaceKeeper;
import io.clearway.navigate.locate.Returns;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Maps while a robot drives by the result. The pose that it reports never jumps when a loop is closed, but glides to the
 * corrected one. If the robot is carried off, mapping pauses until it has been found on the map so far.
 */
public final class LiveMapper implements PlaceKeeper {
    /** Metres plus radians of a closure that one scan passes on: less than a scan's own noise. */
    static final double GLIDE = 0.003;

    private final Mapper mapper;
    private Continuity continuity = Continuity.onGrowingMap();
    private @Nullable Locator search;
    /** Turns a pose on the map into the one to report. */
    private Pose lag = Pose.ORIGIN;

    public LiveMapper(Pose start) {
        mapper = new Mapper(start, Odometry.WHEELS);
    }

    @Override
    public void startAt(Pose pose) {
        if (mapper.isBlank()) {
            resume(new Estimate(pose, Mapper.LINK_DOUBT));
        } else {
            search = locator();
            search.startAt(pose);
        }
    }

    private Locator locator() {
        return new Locator(GridSurfaces.of(survey().draw(Survey.RESOLUTION)), Odometry.WHEELS, List.of());
    }

    private void resume(Estimate place) {
        mapper.moveTo(place);
        continuity = Continuity.onGrowingMap();
        search = null;
        lag = Pose.ORIGIN;
    }

    @Override
    public Fix step(Pose step, Returns returns) {
        if (search != null) {
            Fix fix = search.step(step, returns);
            if (fix instanceof Fix.Known found) {
                resume(new Estimate(found.pose(), found.covariance()));
            }
            return fix;
        }
        if (returns.tooFew()) {
            mapper.coast(step);
            return Fix.Unknown.BLIND;
        }
        Alignment alignment = mapper.match(step, returns);
        if (mapper.isBlank()) {
            // The first scan defines the map, so it is where it is said to be.
            Fix.Known first = mapper.accept(alignment, returns);
            return new Fix.Known(first.pose(), first.covariance(), first.covariance());
        }
        if (!continuity.holds(mapper.fit(returns, alignment.pose()), mapper.predict(step), alignment.pose())) {
            mapper.coast(step);
            search = continuity.broken() ? locator() : null;
            return Fix.Unknown.MISMATCH;
        }
        Pose unmoved = lag.then(alignment.pose());
        Fix.Known fix = mapper.accept(alignment, returns);
        Pose owed = Odometry.step(unmoved, fix.pose());
        Pose reported = unmoved.then(Pose.ORIGIN.toward(owed, GLIDE / Math.max(GLIDE, Odometry.size(owed))));
        lag = reported.then(fix.pose().inverse());
        return new Fix.Known(reported, fix.covariance(), fix.scanCovariance());
    }

    /** The map so far, which any thread may then use. */
    public Survey survey() {
        return mapper.survey();
    }

    /** Grows whenever the map changes. */
    public int keyScans() {
        return mapper.keyScans();
    }
}
