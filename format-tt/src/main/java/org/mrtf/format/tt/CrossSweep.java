package org.mrtf.format.tt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mrtf.format.tt.NestedIndices.Member;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Subspace;
import org.mrtf.linalg.Svd;

/**
 * One pass of a cross from an end of the train to the other. At each mode it fits the fibers to the basis that the
 * cores behind it form, keeps their leading subspace as the next core, and adds the indices that this core needs.
 *
 * <p>The basis functions are orthonormal in the mean over all entries. The fit is by least squares, in which an index
 * where the basis is large is weighted down, so that a peak does not drown the broad regions that hold as much of the
 * norm. Weights are powers of two, kept as exponents, since with many modes they leave the range of a double.
 */
final class CrossSweep {
    /** Singular values below this share of the largest are noise. */
    private static final double NOISE = 1e-14;

    private final CrossFibers fibers;
    private final boolean reversed;
    private final NestedIndices behind;

    /** The basis at the current index set; row a is divided by 2^exponents[a]. */
    private Matrix basis = Matrix.identity(1);

    private int[] exponents = {0};

    private CrossSweep(CrossFibers fibers, boolean reversed) {
        this.fibers = fibers;
        this.reversed = reversed;
        behind = fibers.indices(reversed);
    }

    /**
     * @param threshold the relative error that each bond may discard
     * @param rmsExponent the binary exponent of the function's root mean square, or a lower one if that is not known
     */
    static OrthogonalTrain run(CrossFibers fibers, boolean reversed, double threshold, int rmsExponent)
            throws CountedFunction.LimitReached {
        return new CrossSweep(fibers, reversed).run(threshold, rmsExponent);
    }

    private OrthogonalTrain run(double threshold, int rmsExponent) throws CountedFunction.LimitReached {
        int[] order = behind.order();
        List<Matrix> cores = new ArrayList<>();
        for (int k = 0; k < order.length - 1; k++) {
            double[][][] block = fibers.along(order[k], reversed);
            int size = block[0][0].length;
            // Large columns are kept to a relative error, and those below the root mean square to an absolute one.
            int[] scales = Arrays.stream(columnExponents(block))
                    .map(exponent -> Math.max(exponent, rmsExponent))
                    .toArray();
            Matrix core = Subspace.leading(fit(block, scales), Integer.MAX_VALUE, threshold * Math.sqrt(size))
                    .basis()
                    .scale(Math.sqrt(size));
            cores.add(core);
            advance(k + 1, core, size);
        }
        double[][][] block = fibers.along(order[order.length - 1], reversed);
        int[] scale = columnExponents(block);
        cores.add(fit(block, scale));
        return new OrthogonalTrain(reversed, cores, scale[0]);
    }

    /** For each index ahead, the exponent of its largest weighted entry. */
    private int[] columnExponents(double[][][] block) {
        int[] largest = new int[block[0].length];
        Arrays.fill(largest, OrthogonalTrain.ZERO_EXPONENT);
        for (int a = 0; a < block.length; a++) {
            for (int b = 0; b < largest.length; b++) {
                largest[b] = Math.max(largest[b], OrthogonalTrain.exponentOf(block[a][b]) - exponents[a]);
            }
        }
        return largest;
    }

    /** The fibers' coefficients in the basis, with a column for each index ahead, divided by 2^scale. */
    private Matrix fit(double[][][] block, int[] scales) {
        int size = block[0][0].length;
        int columns = scales.length;
        Matrix weighted = Matrix.generate(
                block.length,
                size * columns,
                (a, j) -> Math.scalb(block[a][j % columns][j / columns], -exponents[a] - scales[j % columns]));
        Svd svd = Svd.of(basis);
        double[] values = svd.values();
        double[] inverses = Arrays.stream(values)
                .map(value -> value > NOISE * values[0] ? 1 / value : 0)
                .toArray();
        return svd.v()
                .scaleColumns(inverses)
                .times(svd.u().transpose().times(weighted))
                .reshape(basis.columns() * size, columns);
    }

    /** Takes the basis through a core, to set k, which grows until the basis is well determined on it. */
    private void advance(int k, Matrix core, int size) {
        int rank = core.columns();
        Matrix candidates =
                basis.times(core.reshape(basis.columns(), size * rank)).reshape(basis.rows() * size, rank);
        int[] chosen = behind.set(k).stream()
                .mapToInt(member -> member.parent() * size + member.index())
                .toArray();
        for (int row : MaxVolume.moreRows(candidates, chosen)) {
            behind.add(k, new Member(row / size, row % size));
        }
        List<Member> members = behind.set(k);
        int[] next = new int[members.size()];
        basis = Matrix.zeros(next.length, rank);
        for (int a = 0; a < next.length; a++) {
            int parent = members.get(a).parent();
            int at = parent * size + members.get(a).index();
            double[] row = candidates.rowRange(at, at + 1).toArray();
            next[a] = Math.max(0, exponents[parent] + OrthogonalTrain.exponentOf(row));
            for (int j = 0; j < rank; j++) {
                basis.set(a, j, Math.scalb(row[j], exponents[parent] - next[a]));
            }
        }
        exponents = next;
    }
}
