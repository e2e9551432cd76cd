package io.clearway.navigate.route;

import java.util.Arrays;

/** Normal equations for residuals that each touch a few neighbouring variables, solved by a banded Cholesky. */
final class BandedLeastSquares {
    private final int size;
    private final int width;
    /** Row i holds the entries (i, i) to (i, i + width - 1). */
    private final double[] normal;

    private final double[] factor;
    private final double[] gradient;
    private double cost;

    BandedLeastSquares(int size, int width) {
        this.size = size;
        this.width = width;
        normal = new double[(size + width) * width];
        factor = new double[normal.length];
        gradient = new double[size + width];
    }

    void clear() {
        Arrays.fill(normal, 0);
        Arrays.fill(gradient, 0);
        cost = 0;
    }

    double cost() {
        return cost;
    }

    /** Adds the square of weight x (value + slopes · step), where the slopes begin at variable {@code first}. */
    void add(int first, double[] slopes, double value, double weight) {
        double squared = weight * weight;
        add(first, slopes, squared * value * value, squared * value, squared);
    }

    /** Adds price + 2 x pull x d + stiffness x d², where d is slopes · step. */
    void add(int first, double[] slopes, double price, double pull, double stiffness) {
        cost += price;
        int end = slopes.length;
        while (end > 0 && slopes[end - 1] == 0) {
            end--;
        }
        for (int i = 0; i < end; i++) {
            double slope = stiffness * slopes[i];
            if (slope != 0) {
                gradient[first + i] += slopes[i] * pull;
                int row = (first + i) * width - i;
                for (int j = i; j < end; j++) {
                    normal[row + j] += slope * slopes[j];
                }
            }
        }
    }

    /** Keeps a variable where it is. Call it after the last residual. */
    void pin(int variable) {
        for (int j = 0; j < width; j++) {
            normal[variable * width + j] = 0;
            if (variable - j >= 0) {
                normal[(variable - j) * width + j] = 0;
            }
        }
        gradient[variable] = 0;
    }

    /** The Levenberg step for a positive damping, which each variable scales by its entry in a pattern that repeats. */
    double[] step(double damping, double[] pattern) {
        System.arraycopy(normal, 0, factor, 0, normal.length);
        double[] step = new double[size + width];
        for (int i = 0; i < size; i++) {
            step[i] -= gradient[i];
            int row = i * width;
            factor[row] += damping * pattern[i % pattern.length];
            double inverse = 1 / factor[row];
            for (int j = 1; j < width; j++) {
                double ratio = factor[row + j] * inverse;
                if (ratio != 0) {
                    int below = (i + j) * width - j;
                    for (int k = j; k < width; k++) {
                        factor[below + k] -= ratio * factor[row + k];
                    }
                    step[i + j] -= ratio * step[i];
                }
            }
        }
        for (int i = size - 1; i >= 0; i--) {
            for (int j = 1; j < width; j++) {
                step[i] -= factor[i * width + j] * step[i + j];
            }
            step[i] /= factor[i * width];
        }
        return step;
    }
}
