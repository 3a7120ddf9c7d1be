package org.mrtf.linalg;

import java.util.Arrays;

/** The thin singular value decomposition A = U diag(values) V^T, with falling values. */
public final class Svd {
    private final Matrix u;
    private final double[] values;
    private final Matrix v;

    Svd(Matrix u, double[] values, Matrix v) {
        this.u = u;
        this.values = values;
        this.v = v;
    }

    public static Svd of(Matrix a) {
        double unit = Magnitude.unit(a.norm());
        Svd scaled = Engine.kernels().svd(Magnitude.times(a, 1 / unit));
        return new Svd(
                scaled.u,
                Arrays.stream(scaled.values).map(value -> value * unit).toArray(),
                scaled.v);
    }

    /** The left singular vectors, as columns. */
    public Matrix u() {
        return u;
    }

    public double[] values() {
        return values.clone();
    }

    /** The right singular vectors, as columns. */
    public Matrix v() {
        return v;
    }
}
