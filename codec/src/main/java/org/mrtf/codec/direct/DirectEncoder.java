package org.mrtf.codec.direct;

import com.google.protobuf.ByteString;
import java.util.BitSet;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.OrderedBits;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.corrections.CellBound;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.codec.corrections.GapCells;
import org.mrtf.codec.corrections.RoundingMargin;
import org.mrtf.codec.integers.CellSink;
import org.mrtf.codec.integers.CellSource;
import org.mrtf.codec.integers.CodedIntegers;
import org.mrtf.codec.integers.IntegerField;
import org.mrtf.codec.integers.ScaledCells;
import org.mrtf.spec.proto.Schema;

/** Makes the smallest direct tile that it can within a bound. */
public record DirectEncoder(TypedArray values, GapCells gaps, double bound, Coding coding, Assembler assembler) {
    /** Makes a tile of direct values, which decode to the given ones, and the gaps: only whole tiles compare in size. */
    public interface Assembler {
        EncodedTile tile(DirectValues values, @Nullable Clamp clamp, ExactCells replacements, TypedArray decoded);
    }

    /** A float's unit is this much finer than its step, so that predictions are not rounded to whole steps. */
    private static final int FLOAT_RADIUS = 15;
    /** A multiple of the unit beyond this is a spike, which is replaced and not coded. */
    private static final double LARGEST_MULTIPLE = 0x1p52;

    private static final int RUN = 1024;

    public EncodedTile encode() {
        EncodedTile best = null;
        boolean lossy = values.type().isFloat() ? bound > 0 : bound >= 1 && values.type() != ValueType.BOOL;
        if (lossy) {
            best = values.type().isFloat() ? multiples() : withinRadius();
        }
        long verbatimBytes = (long) values.count() * values.type().bytes();
        // Near the precision of the type, or with few distinct values, exact values can be the cheaper ones.
        if (best == null
                || best.byteSize() > verbatimBytes / (coding == Coding.QUICK_BLOCKS ? 2 : 3)
                || mayBeFewValues()) {
            best = smaller(best, lossless());
        }
        return best.byteSize() > verbatimBytes
                ? smaller(best, assembler.tile(DirectValues.verbatim(values), null, ExactCells.EMPTY, values))
                : best;
    }

    private static EncodedTile smaller(@Nullable EncodedTile first, EncodedTile second) {
        return first != null && first.byteSize() < second.byteSize() ? first : second;
    }

    /** Whether the values of a sample lie further apart than the bound would put them. */
    private boolean mayBeFewValues() {
        int stride = values.count() / (coding == Coding.QUICK_BLOCKS ? 1024 : 4096) + 1;
        double[] sample = IntStream.range(0, values.count() / stride)
                .map(i -> i * stride + i % stride)
                .filter(cell -> !gaps.contains(cell))
                .mapToDouble(values::get)
                .sorted()
                .toArray();
        long close = IntStream.range(1, sample.length)
                .filter(i -> sample[i] != sample[i - 1] && sample[i] - sample[i - 1] < 2 * bound)
                .count();
        return close <= sample.length / 1000;
    }

    private EncodedTile lossless() {
        long anyBits = 1L << (8 * values.type().bytes() - 1);
        for (int cell = 0; cell < values.count() && (anyBits & 1) == 0; cell++) {
            anyBits |= gaps.contains(cell) ? 0 : values.bits(cell);
        }
        OrderedBits plain = new OrderedBits(values.type());
        Schema.Direct.Builder message = Schema.Direct.newBuilder();
        Palette palette = Palette.find(values, gaps, plain).orElse(null);
        if (palette != null) {
            ByteString entries = palette.encode();
            message.setPaletteSize(palette.size()).setLength(entries.size());
            CellSource index = cell -> palette.indexOf(plain.of(values.bits(cell)));
            return tile(message, entries, code(index, new BitSet(), 0, CellSink.NONE));
        }
        OrderedBits keys = new OrderedBits(values.type(), Long.numberOfTrailingZeros(anyBits));
        CodedIntegers coded = code(DirectValues.keys(values, keys.shift()), new BitSet(), 0, CellSink.NONE);
        if (keys.shift() > 0
                && (coded.message().getLow() != 0
                        || coded.message().getHigh() != 0
                        || values.type() == ValueType.UINT64)) {
            message.setShift(keys.shift());
        }
        return tile(message, ByteString.EMPTY, coded);
    }

    private EncodedTile withinRadius() {
        ScaledCells bounded = ScaledCells.suits(values.type()) ? withinClamp(1).orElse(null) : null;
        return checked(
                Schema.Direct.newBuilder(),
                bounded == null ? DirectValues.keys(values, 0) : bounded,
                new BitSet(),
                (long) bound);
    }

    /** The clamp is as a rule the range of the values, which saves a writer in a hurry two passes over them. */
    private Optional<ScaledCells> withinClamp(double unit) {
        return gaps.clamp(values.type())
                .filter(clamp -> coding != Coding.RANGE_CODER)
                .flatMap(clamp -> new ScaledCells(values, unit).between(clamp.min(), clamp.max()));
    }

    private @Nullable EncodedTile multiples() {
        double unit = Math.min(
                        RoundingMargin.within(values, gaps, bound),
                        values.type().max())
                / (FLOAT_RADIUS + 0.5);
        ScaledCells bounded = unit > 0 ? withinClamp(unit).orElse(null) : null;
        if (bounded != null) {
            return checked(Schema.Direct.newBuilder().setUnit(unit), bounded, new BitSet(), FLOAT_RADIUS);
        }
        BitSet spikes = new BitSet();
        double[] run = new double[RUN];
        for (int start = 0; start < values.count(); start += RUN) {
            int length = Math.min(RUN, values.count() - start);
            values.get(start, run, 0, length);
            for (int i = 0; i < length; i++) {
                if (!(Math.abs(run[i]) < LARGEST_MULTIPLE * unit) && !gaps.contains(start + i)) {
                    spikes.set(start + i);
                }
            }
        }
        if (unit == 0 || spikes.cardinality() > values.count() / 2) {
            return null;
        }
        return checked(Schema.Direct.newBuilder().setUnit(unit), new ScaledCells(values, unit), spikes, FLOAT_RADIUS);
    }

    /** Codes within a radius, and replaces the cells that then miss the bound or pass for a gap. */
    private EncodedTile checked(Schema.Direct.Builder message, CellSource integers, BitSet free, long radius) {
        TypedArray decoded = TypedArray.zeros(values.shape(), values.type());
        CodedIntegers coded = code(integers, free, radius, DirectValues.sink(message, ByteString.EMPTY, decoded));
        Clamp clamp = gaps.clamp(values.type()).orElse(null);
        BitSet missed = new BitSet();
        AtomicBoolean clamps = new AtomicBoolean();
        // Integers come back within the radius and their own range, which only a fill value can spoil.
        boolean safe = ScaledCells.suits(values.type())
                && !gaps.rule()
                        .hasFillBetween(values.type().min(), values.type().max());
        Parallel.forRanges(safe ? 0 : values.count(), Parallel.GRAIN, (from, to) -> {
            CellBound limit = new CellBound(values, gaps, clamp, bound);
            BitSet own = missedCells(limit, decoded, from, to);
            synchronized (missed) {
                own.stream().forEach(i -> missed.set(from + i));
            }
            if (limit.needsClamp()) {
                clamps.set(true);
            }
        });
        CellBound limit = new CellBound(values, gaps, clamp, bound);
        return assembler.tile(
                stored(message, ByteString.EMPTY, coded),
                clamps.get() ? clamp : null,
                ExactCells.of(missed, cell -> limit.replacement(cell, decoded.bits(cell))),
                decoded);
    }

    /** The cells of a range that are no gaps and miss the bound, counted from its start. */
    private BitSet missedCells(CellBound limit, TypedArray decoded, int from, int to) {
        BitSet cells = new BitSet();
        double[] wanted = new double[RUN];
        double[] run = new double[RUN];
        for (int start = from; start < to; start += RUN) {
            int length = Math.min(RUN, to - start);
            values.get(start, wanted, 0, length);
            decoded.get(start, run, 0, length);
            for (int i = 0; i < length; i++) {
                int cell = start + i;
                if (!limit.isSurelyAccepted(wanted[i], run[i], 0)
                        && !gaps.contains(cell)
                        && !limit.accepts(cell, decoded.bits(cell))) {
                    cells.set(cell - from);
                }
            }
        }
        return cells;
    }

    private CodedIntegers code(CellSource integers, BitSet free, long radius, CellSink decoded) {
        IntegerField field = new IntegerField(values.shape(), integers, gaps.cells(), free);
        return CodedIntegers.encode(field, CodedIntegers.Kind.SIGNAL, coding, radius, decoded);
    }

    private EncodedTile tile(Schema.Direct.Builder message, ByteString palette, CodedIntegers coded) {
        return assembler.tile(stored(message, palette, coded), null, ExactCells.EMPTY, values);
    }

    private static DirectValues stored(Schema.Direct.Builder message, ByteString palette, CodedIntegers coded) {
        return new DirectValues(message.setCoded(coded.message()).build(), palette.concat(coded.data()));
    }
}
