package org.mrtf.format.tt.internal;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mrtf.api.Region;
import org.mrtf.api.internal.Parallel;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;

/**
 * A core that is computed a few indices of its mode at a time, and need never exist whole.
 *
 * @param widest the most values that one index takes on the way
 */
record LazyCore(int left, int size, int right, long widest, CoreSlices source) {
    private static final int VALUES_AT_ONCE = 1 << 19;

    interface CoreSlices {
        Core range(int from, int to);
    }

    private static LazyCore of(int left, int size, int right, CoreSlices source) {
        return new LazyCore(left, size, right, (long) left * right, source);
    }

    static LazyCore of(Core core) {
        return of(core.left(), core.size(), core.right(), (from, to) -> range(core, from, to));
    }

    static LazyCore sum(Core a, Core b, boolean first, boolean last) {
        return of(
                first ? 1 : a.left() + b.left(),
                a.size(),
                last ? 1 : a.right() + b.right(),
                (from, to) -> range(a, from, to).plus(range(b, from, to), first, last));
    }

    static LazyCore product(Core a, Core b) {
        return of(
                Math.multiplyExact(a.left(), b.left()),
                a.size(),
                Math.multiplyExact(a.right(), b.right()),
                (from, to) -> a.kronecker(b, from, to));
    }

    private static Core range(Core core, int from, int to) {
        return to - from == core.size()
                ? core
                : new Core(core.values().slice(Region.all(core.values().shape()).withRange(1, from, to)));
    }

    double count() {
        return (double) left * size * right;
    }

    LazyCore after(Matrix matrix) {
        return new LazyCore(
                matrix.rows(),
                size,
                right,
                widest,
                (from, to) -> source.range(from, to).after(matrix));
    }

    LazyCore before(Matrix matrix) {
        return new LazyCore(
                left,
                size,
                matrix.columns(),
                widest,
                (from, to) -> source.range(from, to).before(matrix));
    }

    private int step() {
        return (int) Math.max(1, VALUES_AT_ONCE / widest);
    }

    Core assemble() {
        if (step() >= size) {
            return source.range(0, size);
        }
        Matrix wide = Matrix.zeros(left, Math.multiplyExact(size, right));
        Parallel.forRanges(
                size,
                step(),
                (from, to) -> wide.columnRange(from * right, to * right)
                        .set(source.range(from, to).wide()));
        return Core.of(wide, left, right);
    }

    /** The R of an unfolding whose rows run over the mode: that of its blocks' triangles, stacked. */
    Matrix triangle(Function<Core, Matrix> unfolding) {
        int step = step();
        int blocks = (size - 1) / step + 1;
        Matrix[] shares = new Matrix[Math.min(blocks, 4)];
        Parallel.forEach(
                shares.length,
                i -> shares[i] = IntStream.range(blocks * i / shares.length, blocks * (i + 1) / shares.length)
                        .mapToObj(block -> Qr.triangle(
                                unfolding.apply(source.range(block * step, Math.min(size, (block + 1) * step)))))
                        .reduce(LazyCore::stacked)
                        .orElseThrow());
        return Arrays.stream(shares).reduce(LazyCore::stacked).orElseThrow();
    }

    private static Matrix stacked(Matrix top, Matrix bottom) {
        return Qr.triangle(top.transpose().beside(bottom.transpose()).transpose());
    }
}
