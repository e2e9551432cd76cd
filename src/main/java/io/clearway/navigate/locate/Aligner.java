package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;

/** Refines a pose by robust Gauss-Newton on each return's distance from its patch of surface. */
public final class Aligner {
    private static final int MAX_POINTS = 400;
    private static final int MAX_ITERATIONS = 15;
    /** Metres and radians of a step at which it has converged. */
    private static final double CONVERGED = 2e-4;
    /** The residual in metres at which a return counts a quarter. It starts wide to pull in, and shrinks to shed clutter. */
    private static final double FIRST_SCALE = 0.2;

    private static final double LAST_SCALE = 0.06;
    private static final double SHRINK = 0.7;
    /** A return this many cells to the side of its patch has passed the surface's end. */
    private static final double OVERHANG = 3;
    /** Small things look different from each side. */
    private static final double SMALL_WEIGHT = 0.4;
    /** Neighbouring returns share the map's errors, so about this many count as one. */
    private static final double CORRELATED = 5;
    /** What three returns could say. So many may lie on the wrong surface, and must pin no direction. */
    private static final PoseMatrix STRAYS = new PoseMatrix(3, 0, 0, 3, 0, 3);
    /** Metres: no lidar is better. */
    private static final double LEAST_NOISE = 0.005;
    /** Wheels can be plain wrong, so the guess is widened toward a pose that is over this many variances from it. */
    private static final double GUESS_DOUBTED = 9;

    private final SurfaceMap map;
    private final Returns points;
    private PoseMatrix information = PoseMatrix.ZERO;
    private Pose gradient = Pose.ORIGIN;
    private double score;

    public Aligner(SurfaceMap map, Returns returns) {
        this.map = map;
        points = returns.atMost(MAX_POINTS);
    }

    /** The best pose near {@code start}. Where the scan says nothing, it is the guess. */
    public Alignment align(Pose start, Estimate guess) {
        PoseMatrix guessed = guess.covariance().inverse();
        Pose pose = start;
        PoseMatrix covariance = guess.covariance();
        double scale = FIRST_SCALE;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            linearise(pose, scale);
            Pose off = new Pose(
                    pose.x() - guess.pose().x(),
                    pose.y() - guess.pose().y(),
                    State.wrap(pose.yaw() - guess.pose().yaw()));
            double widening = Math.max(0, 1 / GUESS_DOUBTED - 1 / guessed.weigh(off));
            PoseMatrix prior = guess.covariance()
                    .plus(PoseMatrix.product(off, off).times(widening))
                    .inverse();
            covariance = information.plus(prior).inverse();
            Pose step = covariance.times(plus(gradient, 1, prior.times(off)));
            // Beyond this the returns would lie on other patches.
            pose = plus(pose, -FIRST_SCALE / Math.max(FIRST_SCALE, Odometry.size(step)), step);
            if (scale == LAST_SCALE && PoseMatrix.dot(step, step) < CONVERGED * CONVERGED) {
                break;
            }
            scale = Math.max(LAST_SCALE, scale * SHRINK);
        }
        return new Alignment(new Estimate(pose, covariance), information, score);
    }

    private static Pose plus(Pose a, double times, Pose b) {
        return new Pose(a.x() + times * b.x(), a.y() + times * b.y(), a.yaw() + times * b.yaw());
    }

    private void linearise(Pose pose, double scale) {
        double cos = Math.cos(pose.yaw());
        double sin = Math.sin(pose.yaw());
        Pose lidar = pose.then(new Pose(points.lidar().x(), points.lidar().y(), 0));
        double overhang = OVERHANG * map.cell();
        Sums across = new Sums();
        Sums along = new Sums();
        double closeness = 0;
        for (int i = 0; i < points.size(); i++) {
            double armX = cos * points.x(i) - sin * points.y(i);
            double armY = sin * points.x(i) + cos * points.y(i);
            int patch = map.match(pose.x() + armX, pose.y() + armY, lidar.x(), lidar.y());
            if (patch == SurfaceMap.NONE) {
                continue;
            }
            double dx = pose.x() + armX - map.x(patch);
            double dy = pose.y() + armY - map.y(patch);
            boolean small = map.isSmall(patch);
            double distance = small ? Math.max(Math.sqrt(dx * dx + dy * dy), Double.MIN_NORMAL) : 1;
            double normalX = small ? dx / distance : map.normalX(patch);
            double normalY = small ? dy / distance : map.normalY(patch);
            if (Math.abs(normalX * dy - normalY * dx) <= overhang) {
                double residual = normalX * dx + normalY * dy;
                // Geman and McClure's weight, which falls to nothing for what is not on the map.
                double near = 1 / (1 + residual * residual / (scale * scale));
                double weight = near * near * (small ? SMALL_WEIGHT : 1);
                across.add(normalX, normalY, armX * normalY - armY * normalX, residual, weight);
                along.add(-normalY, normalX, armX * normalX + armY * normalY, 0, weight);
                closeness += near;
            }
        }
        score = closeness / Math.max(1, points.size());
        // Three unknowns can fit a few returns perfectly, so those do not vouch for their own noise.
        double variance = (across.squares + 3 * scale * scale / 4) / (across.weights + 3) + LEAST_NOISE * LEAST_NOISE;
        double worth = 1 / (CORRELATED * variance);
        information = across.matrix().times(worth);
        gradient = new Pose(worth * across.x, worth * across.y, worth * across.a);
        discountSlide(along.matrix()
                .times(map.accuracy().normalVariance())
                .plus(STRAYS)
                .times(worth));
    }

    /**
     * Strays, and errors in the patches' directions, seem to pin a pose along a corridor, or its heading in a round room. This finds
     * the motion that is most nearly explained by such errors, and takes their share of its information out.
     */
    private void discountSlide(PoseMatrix spurious) {
        PoseMatrix inverse = information.plus(spurious).inverse();
        Pose slide = new Pose(0.8, 0.6, 0.1);
        for (int round = 0; round < 6; round++) {
            slide = inverse.times(spurious.times(slide));
            slide = plus(Pose.ORIGIN, 1 / Math.sqrt(PoseMatrix.dot(slide, slide) + Double.MIN_NORMAL), slide);
        }
        double explained = spurious.weigh(slide);
        if (explained > 0) {
            // With u·d the amount of slide in a motion d, this is Pᵀ H P for P = I - k slide uᵀ, which stays positive.
            Pose u = plus(Pose.ORIGIN, 1 / explained, spurious.times(slide));
            Pose resistance = information.times(slide);
            double held = PoseMatrix.dot(slide, resistance);
            double share = explained / Math.max(held, explained);
            double k = 1 - Math.sqrt(1 - share);
            gradient = plus(gradient, -share * PoseMatrix.dot(slide, gradient), u);
            information = information
                    .plus(PoseMatrix.product(u, resistance).times(-2 * k))
                    .plus(PoseMatrix.product(u, u).times(k * k * held));
        }
    }

    /** The normal equations of weighted residuals. */
    private static final class Sums {
        double xx;
        double xy;
        double xa;
        double yy;
        double ya;
        double aa;
        double x;
        double y;
        double a;
        double squares;
        double weights;

        void add(double byX, double byY, double byYaw, double residual, double weight) {
            xx += weight * byX * byX;
            xy += weight * byX * byY;
            xa += weight * byX * byYaw;
            yy += weight * byY * byY;
            ya += weight * byY * byYaw;
            aa += weight * byYaw * byYaw;
            x += weight * byX * residual;
            y += weight * byY * residual;
            a += weight * byYaw * residual;
            squares += weight * residual * residual;
            weights += weight;
        }

        PoseMatrix matrix() {
            return new PoseMatrix(xx, xy, xa, yy, ya, aa);
        }
    }
}
