package org.mrtf.codec.corrections;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.integers.CellSink;
import org.mrtf.codec.integers.CodedIntegers;
import org.mrtf.codec.integers.IntegerField;
import org.mrtf.codec.integers.ScaledCells;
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

    private static final int RUN = 1024;

    private final TypedArray original;
    private final GapCells gaps;
    private final @Nullable Clamp clamp;
    private final double bound;
    private final double slack;
    private final double step;

    /** One byte each, unless that has proved too few. */
    private final TypedArray counts;

    private final BitSet replaced = new BitSet();

    /** The bits of the cells that are replaced. */
    private final TypedArray exact;

    /** The first cells that need steps; one more than {@link #FEW} is enough to tell that they are not few. */
    private final List<Integer> stepped = new ArrayList<>();

    private boolean clamped;

    private volatile boolean overflowed;

    private Corrector(
            TypedArray original, GapCells gaps, @Nullable Clamp clamp, double bound, double slack, ValueType counted) {
        this.clamp = clamp;
        this.original = original;
        this.gaps = gaps;
        this.bound = bound;
        this.slack = slack;
        this.counts = TypedArray.zeros(original.shape(), counted);
        this.exact = TypedArray.zeros(original.shape(), original.type());
        this.step = Math.min(Double.MAX_VALUE, 2 * reach());
    }

    /** Compares every cell of a decoded tensor with the original. */
    public static Corrector run(
            DecodedTile decoded, @Nullable Clamp clamp, TypedArray original, GapCells gaps, double bound) {
        Corrector corrector = new Corrector(original, gaps, clamp, bound, decoded.tolerance(), ValueType.INT8);
        corrector.checkAll(decoded);
        if (corrector.overflowed) {
            corrector = new Corrector(original, gaps, clamp, bound, decoded.tolerance(), ValueType.INT32);
            corrector.checkAll(decoded);
        }
        if (corrector.stepped.size() <= FEW) {
            for (int cell : corrector.stepped) {
                corrector.replaced.set(cell);
                corrector.exact.setBits(cell, original.bits(cell));
            }
        }
        return corrector;
    }

    /** How far from the original a value may lie before it is rounded. */
    private double reach() {
        double room =
                original.type().isFloat() ? RoundingMargin.within(original, gaps, bound) : Math.floor(bound) + 0.5;
        return Math.max(room * (1 - 0x1p-20) - 2 * slack, room / 2);
    }

    private void checkAll(DecodedTile decoded) {
        Tiling slabs = Tiling.slabs(original.shape(), SLAB);
        int start = 0;
        for (long slab = 0; slab < slabs.count() && !overflowed; slab++) {
            DoubleBuffer values = decoded.values(slabs.region(slab)).values();
            int offset = start;
            Parallel.forRanges(values.capacity(), Parallel.GRAIN, (from, to) -> check(values, offset, from, to));
            start += values.capacity();
        }
    }

    private void check(DoubleBuffer values, int offset, int from, int to) {
        CellBound limit = new CellBound(original, gaps, clamp, bound);
        double[] wanted = new double[RUN];
        double[] run = new double[RUN];
        BitSet missed = new BitSet();
        List<Integer> first = new ArrayList<>();
        for (int start = from; start < to; start += RUN) {
            int length = Math.min(RUN, to - start);
            original.get(offset + start, wanted, 0, length);
            values.get(start, run, 0, length);
            for (int i = 0; i < length; i++) {
                if (limit.isSurelyAccepted(wanted[i], run[i], slack)) {
                    continue;
                }
                int cell = offset + start + i;
                double count = stepsFor(limit, cell, wanted[i], run[i]);
                if (Double.isNaN(count)) {
                    missed.set(start + i - from);
                    exact.setBits(cell, limit.replacement(cell, limit.round(run[i])));
                } else if (count != 0) {
                    setCount(cell, (int) count, first);
                }
            }
        }
        synchronized (replaced) {
            clamped |= limit.needsClamp();
            missed.stream().forEach(i -> replaced.set(offset + from + i));
            stepped.addAll(stepped.size() > FEW ? List.of() : first);
        }
    }

    /** The steps that bring a cell within the bound, or NaN if none are sure to. */
    private double stepsFor(CellBound limit, int cell, double wanted, double value) {
        if (gaps.contains(cell)) {
            return 0;
        }
        double count = Math.rint((wanted - value) / step);
        boolean countable = Math.abs(count) <= Integer.MAX_VALUE;
        if (countable && limit.isSurelyAccepted(wanted, DenseCorrections.apply(value, count, step), 2 * slack)) {
            return count;
        }
        return holds(limit, cell, value, 0) ? 0 : countable && holds(limit, cell, value, count) ? count : Double.NaN;
    }

    private void setCount(int cell, int count, List<Integer> first) {
        counts.setBits(cell, count);
        if (count != (byte) count && counts.type() == ValueType.INT8) {
            overflowed = true;
        }
        if (first.size() <= FEW) {
            first.add(cell);
        }
    }

    private boolean holds(CellBound limit, int cell, double value, double count) {
        long below = limit.round(DenseCorrections.apply(value - slack, count, step));
        long above = limit.round(DenseCorrections.apply(value + slack, count, step));
        return limit.acceptsUnrounded(cell, DenseCorrections.apply(value, count, step), slack)
                && limit.accepts(cell, below)
                && (above == below
                        || (limit.accepts(cell, above)
                                && limit.accepts(cell, limit.round(DenseCorrections.apply(value, count, step)))));
    }

    /** The steps of all cells, unless so few need any that those are replaced. */
    public Optional<DenseCorrections.Coded> denseCorrections(Coding coding) {
        if (stepped.size() <= FEW) {
            return Optional.empty();
        }
        IntegerField field = new IntegerField(original.shape(), new ScaledCells(counts, 1), gaps.cells(), new BitSet());
        CodedIntegers coded = CodedIntegers.encode(field, CodedIntegers.Kind.RESIDUE, coding, 0, CellSink.NONE);
        return Optional.of(new DenseCorrections.Coded(
                Schema.Corrections.newBuilder()
                        .setStep(step)
                        .setSteps(coded.message())
                        .build(),
                coded.data(),
                counts));
    }

    /** The clamp, if any cell relies on it. */
    public Optional<Clamp> neededClamp() {
        return Optional.ofNullable(clamped ? clamp : null);
    }

    public ExactCells replacements() {
        return ExactCells.of(replaced, exact::bits);
    }
}
