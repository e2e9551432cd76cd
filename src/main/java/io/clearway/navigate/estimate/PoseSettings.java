package io.clearway.navigate.estimate;

/**
 * What is known about a robot's sensors.
 *
 * @param external whether poses arrive from outside; if not, the wheels alone carry the start pose forward
 * @param positionNoise standard deviation of a pose, as is {@code yawNoise}
 * @param accuracy how far poses may be off for a long time, which no averaging removes
 * @param timeout seconds without a usable pose after which the robot stops
 * @param tag where the tracked marker sits in the robot's frame
 * @param slip standard deviation of a wheel's error after one metre
 * @param sizeDoubt standard deviation of a wheel's size, as a share
 * @param delayDoubt standard deviation of the seconds by which poses trail the odometry, where no stamp and encoder settle that
 * @param measured whether the odometry comes from encoders
 */
public record PoseSettings(
        boolean external,
        double positionNoise,
        double yawNoise,
        double accuracy,
        double timeout,
        Tag tag,
        double slip,
        double sizeDoubt,
        double delayDoubt,
        boolean measured) {
    public static final double DEFAULT_TIMEOUT = 0.5;
    public static final double MAX_TIMEOUT = 3;
    /** Cameras and their networks take 30 to 200 ms. */
    private static final double DELAY_DOUBT = 0.08;

    /** Where poses come from, and how good they are said to be. The components are those of the settings. */
    public record Source(
            boolean external, double positionNoise, double yawNoise, double accuracy, double timeout, Tag tag) {
        /** A webcam above a printed tag. */
        public static final Source USUAL = new Source(true, 0.005, 0.02, DEFAULT_TIMEOUT, Tag.ON_AXLE);

        /** A source that may be off for good by as much as its noise. */
        public Source(boolean external, double positionNoise, double yawNoise, double timeout, Tag tag) {
            this(external, positionNoise, yawNoise, positionNoise, timeout, tag);
        }
    }

    /** How far the wheels' travel can be trusted. */
    public enum Odometry {
        /** Simulated wheels without error. */
        EXACT(2e-4, 1e-3),
        ENCODERS(0.004, 0.03),
        /** Without encoders the wheels' travel is only what was asked of them. */
        COMMANDS(0.012, 0.15);

        private final double slip;
        private final double sizeDoubt;

        Odometry(double slip, double sizeDoubt) {
            this.slip = slip;
            this.sizeDoubt = sizeDoubt;
        }
    }

    public static PoseSettings of(Source source, Odometry odometry) {
        return new PoseSettings(
                source.external,
                source.positionNoise,
                source.yawNoise,
                source.accuracy,
                source.timeout,
                source.tag,
                odometry.slip,
                odometry.sizeDoubt,
                DELAY_DOUBT,
                odometry != Odometry.COMMANDS);
    }

    public record Tag(double x, double y, double yaw) {
        public static final Tag ON_AXLE = new Tag(0, 0, 0);

        /** The axle's x, from the tag's x and the robot's heading. */
        public double axleX(double tagX, double heading) {
            return tagX - x * Math.cos(heading) + y * Math.sin(heading);
        }

        public double axleY(double tagY, double heading) {
            return tagY - x * Math.sin(heading) - y * Math.cos(heading);
        }
    }
}
