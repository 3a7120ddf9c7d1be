package org.example.ring;

import static org.example.ring.Cores.left;
import static org.example.ring.Cores.right;
import static org.example.ring.Cores.size;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Svd;

/** Alternating least squares. SVDs split the first rank blindly; this puts the closing bond to work. */
final class RingAls {
    private static final int SWEEPS = 4;
    /** Bounds on one least-squares problem, whose cost grows with the fourth power of the rank. */
    private static final int MAX_UNKNOWNS = 256;

    private static final long MAX_ENTRIES = 1 << 24;
    /** Weaker directions would need huge cores that cancel each other. */
    private static final double CUTOFF = 1e-7;

    private RingAls() {}

    /** A fit of the same ranks. SVDs leave little to gain in trains and matrices, so those come back as they are. */
    static Fit improve(Fit start, DenseTensor target) {
        Ring ring = start.ring();
        if (ring.ringRank() == 1 || ring.modes() < 3 || !isAffordable(ring, target)) {
            return start;
        }
        for (int step = 0; step < SWEEPS * ring.modes(); step++) {
            int mode = step % ring.modes();
            ring = ring.withCore(mode, bestCore(ring, mode, target));
        }
        return new Fit(ring, target.subtract(ring.toDense()).norm());
    }

    private static boolean isAffordable(Ring ring, DenseTensor target) {
        long unknowns = (long) ring.ranks().max() * ring.ranks().max();
        long shortest = Arrays.stream(target.shape().sizes()).min().orElseThrow();
        return unknowns <= MAX_UNKNOWNS && target.count() / shortest * unknowns <= MAX_ENTRIES;
    }

    /** With the other cores fixed, the target's unfolding is linear in this one. */
    private static DenseTensor bestCore(Ring ring, int mode, DenseTensor target) {
        int modes = ring.modes();
        int[] fromMode = IntStream.range(mode, mode + modes).map(k -> k % modes).toArray();
        Svd others = Svd.of(Matrix.of(ring.chainWithout(mode).permute(1, 2, 0), 1));
        double floor = CUTOFF * others.values()[0];
        double[] inverses =
                Arrays.stream(others.values()).map(s -> s > floor ? 1 / s : 0).toArray();
        DenseTensor old = ring.core(mode);
        return Matrix.of(target.permute(fromMode), 1)
                .times(others.u())
                .scaleColumns(inverses)
                .times(others.v().transpose())
                .toTensor(size(old), left(old), right(old))
                .permute(1, 0, 2);
    }
}
