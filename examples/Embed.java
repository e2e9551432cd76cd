import io.clearway.api.Navigator;
import io.clearway.api.NoRouteException;
import io.clearway.api.Shape;
import java.util.List;
import java.util.Locale;

/** The controller in a loop of your own. A few lines of arithmetic stand in for the robot. */
public final class Embed {
    private static final double PERIOD = 0.05;

    public static void main(String[] arguments) throws NoRouteException {
        List<Shape> footprint = List.of(Shape.box(0, 0, 0.3, 0.24, 0));
        try (Navigator navigator = Navigator.builder(footprint, 0.6, 0.8, 1.5)
                .bounds(new double[] {0, 0}, new double[] {6, 4})
                .period(PERIOD)
                .build()) {
            // A wall with a door 6 cm wider than the robot.
            navigator.setObstacles(List.of(Shape.box(3, 0.925, 0.1, 1.85, 0), Shape.box(3, 3.075, 0.1, 1.85, 0)));
            double x = 1;
            double y = 1;
            double yaw = 0;
            navigator.setPose(x, y, yaw);
            navigator.goTo(5, 3);

            Navigator.Status status;
            do {
                double before = navigator.speed();
                navigator.setPose(x, y, yaw);
                status = navigator.step();

                // On a robot: send speed() and turnRate() to the wheels, wait a period, and read the next pose.
                double run = (before + navigator.speed()) / 2 * PERIOD;
                double turn = navigator.turnRate() * PERIOD;
                x += run * Math.cos(yaw + turn / 2);
                y += run * Math.sin(yaw + turn / 2);
                yaw += turn;
            } while (status == Navigator.Status.DRIVING || status == Navigator.Status.BRAKING);
            System.out.printf(Locale.ROOT, "%s at %.1f, %.1f%n", status, x, y);
        }
    }
}
