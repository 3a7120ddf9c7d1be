package org.mrtf.codec.corrections;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.integers.CodedIntegers;
import org.mrtf.codec.integers.IntegerField;
import org.mrtf.spec.proto.Schema;

/**
 * Finds the corrections that bring every cell of a tensor within a bound, for any reader that keeps to the tolerance.
 * A cell gets whole steps where they are sure to do, and is replaced where they are not.
 */
public final class Corrector {
    /** Replacing so few cells costs less than the message of dense corrections. */
    private static final int FEW = 12;

    /** The values that are expanded at a time. */
    private static final int SLAB = 1 << 22;

    private final TypedArray original;
    private final GapCells gaps;
    private final @Nullable Clamp clamp;
    private final double bound;
    private final double slack;
    private final double step;
    private final int[] counts;

    private final BitSet replaced = new BitSet();

    /** The bits of the cells that are replaced. */
    private final TypedArray exact;

    private boolean dense;

    private Corrector(TypedArray original, GapCells gaps, @Nullable Clamp clamp, double bound, double slack) {
        this.clamp = clamp;
        this.original = original;
        this.gaps = gaps;
        this.bound = bound;
        this.slack = slack;
        this.counts = new int[original.count()];
        this.exact = original.slice(Region.all(original.shape()));
        this.step = Math.min(Double.MAX_VALUE, 2 * reach());
    }

    /** Compares every cell of a decoded tensor with the original. */
    public static Corrector run(
            DecodedTile decoded, @Nullable Clamp clamp, TypedArray original, GapCells gaps, double bound) {
        Corrector corrector = new Corrector(original, gaps, clamp, bound, decoded.tolerance());
        Tiling slabs = Tiling.slabs(original.shape(), SLAB);
        int start = 0;
        for (long slab = 0; slab < slabs.count(); slab++) {
            DoubleBuffer values = decoded.values(slabs.region(slab)).values();
            int offset = start;
            Parallel.forRanges(
                    values.capacity(), Parallel.GRAIN, (from, to) -> corrector.check(values, offset, from, to));
            start += values.capacity();
        }
        corrector.replaceIfFew();
        return corrector;
    }

    /** How far from the original a value may lie before it is rounded. */
    private double reach() {
        double room =
                original.type().isFloat() ? RoundingMargin.within(original, gaps, bound) : Math.floor(bound) + 0.5;
        return Math.max(room * (1 - 0x1p-20) - 2 * slack, room / 2);
    }

    private void check(DoubleBuffer values, int offset, int from, int to) {
        CellBound limit = new CellBound(original, gaps, clamp, bound);
        BitSet missed = new BitSet();
        for (int i = from; i < to; i++) {
            int cell = offset + i;
            double value = values.get(i);
            if (gaps.contains(cell) || holds(limit, cell, value, 0)) {
                continue;
            }
            double count = Math.rint((original.get(cell) - value) / step);
            if (Math.abs(count) <= Integer.MAX_VALUE && holds(limit, cell, value, count)) {
                counts[cell] = (int) count;
            } else {
                missed.set(i - from);
                exact.setBits(cell, limit.replacement(cell, limit.round(value)));
            }
        }
        synchronized (replaced) {
            missed.stream().forEach(i -> replaced.set(offset + from + i));
        }
    }

    private boolean holds(CellBound limit, int cell, double value, double count) {
        long below = limit.round(DenseCorrections.apply(value - slack, count, step));
        long above = limit.round(DenseCorrections.apply(value + slack, count, step));
        return limit.accepts(cell, below)
                && (above == below
                        || (limit.accepts(cell, above)
                                && limit.accepts(cell, limit.round(DenseCorrections.apply(value, count, step)))));
    }

    private void replaceIfFew() {
        int[] stepped = IntStream.range(0, counts.length)
                .filter(cell -> counts[cell] != 0)
                .limit(FEW + 1)
                .toArray();
        dense = stepped.length > FEW;
        if (!dense) {
            Arrays.stream(stepped).forEach(replaced::set);
        }
    }

    /** The steps of all cells, unless so few need any that those are replaced. */
    public Optional<DenseCorrections.Coded> denseCorrections() {
        if (!dense) {
            return Optional.empty();
        }
        IntegerField field = new IntegerField(original.shape(), cell -> counts[cell], gaps.cells(), new BitSet());
        CodedIntegers coded = CodedIntegers.encode(field, CodedIntegers.Kind.RESIDUE, 0, (cell, count) -> {});
        return Optional.of(new DenseCorrections.Coded(
                Schema.Corrections.newBuilder()
                        .setStep(step)
                        .setSteps(coded.message())
                        .build(),
                coded.data()));
    }

    public ExactCells replacements() {
        return ExactCells.of(replaced, exact::bits);
    }
}
