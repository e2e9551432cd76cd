package io.clearway.navigate.control;

import java.util.List;

/**
 * The barriers psi_0 = h and psi_i(x_k) = psi_(i-1)(x_(k+1)) - (1 - gamma_i) psi_(i-1)(x_k), expanded in h. The row of
 * order i that ends at stage s = k + i - 1 says psi_(i-1)(x_k) &gt;= (1 - gamma_i)^k psi_(i-1)(x_0).
 */
final class BarrierChain {
    /** psi_i(x_k) is the sum over j of expansion[i][j] h_(k+j). */
    private final double[][] expansion;

    private final double[][] decay;

    BarrierChain(List<Double> gamma, int horizon) {
        expansion = new double[gamma.size()][];
        decay = new double[gamma.size()][horizon + 1];
        for (int i = 0; i < gamma.size(); i++) {
            expansion[i] = new double[i + 1];
            expansion[i][i] = 1;
            for (int j = 0; j < i; j++) {
                expansion[i][j] = (j > 0 ? expansion[i - 1][j - 1] : 0) - (1 - gamma.get(i - 1)) * expansion[i - 1][j];
            }
            for (int k = 0; k <= horizon; k++) {
                decay[i][k] = Math.pow(1 - gamma.get(i), k);
            }
        }
    }

    int orders() {
        return expansion.length;
    }

    /** Whether h at {@code stage} (from 1) appears in the row. */
    static boolean involves(int order, int lastStage, int stage) {
        return stage < order || stage > lastStage - order;
    }

    /** The weight of h at {@code stage} (from 0) in a row that reads "sum &gt;= 0". Needs lastStage &gt;= order. */
    double weight(int order, int lastStage, int stage) {
        int k = lastStage - order + 1;
        double[] psi = expansion[order - 1];
        return (stage >= k ? psi[stage - k] : 0) - (stage < order ? decay[order - 1][k] * psi[stage] : 0);
    }
}
