package org.mrtf.codec.direct;

import com.google.protobuf.ByteString;
import java.util.BitSet;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.OrderedBits;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.corrections.CellBound;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.codec.corrections.GapCells;
import org.mrtf.codec.corrections.RoundingMargin;
import org.mrtf.codec.integers.CellSink;
import org.mrtf.codec.integers.CodedIntegers;
import org.mrtf.codec.integers.IntegerField;
import org.mrtf.spec.proto.Schema;

/** Makes the smallest direct tile that it can within a bound. */
public record DirectEncoder(TypedArray values, GapCells gaps, double bound, Assembler assembler) {
    /** Makes a tile of direct values and the gaps, since only whole tiles can be compared in size. */
    public interface Assembler {
        EncodedTile tile(DirectValues values, @Nullable Clamp clamp, ExactCells replacements);
    }

    /** A float's unit is this much finer than its step, so that predictions are not rounded to whole steps. */
    private static final int FLOAT_RADIUS = 15;
    /** A multiple of the unit beyond this is a spike, which is replaced and not coded. */
    private static final double LARGEST_MULTIPLE = 0x1p52;

    public EncodedTile encode() {
        EncodedTile best = null;
        boolean lossy = values.type().isFloat() ? bound > 0 : bound >= 1 && values.type() != ValueType.BOOL;
        if (lossy) {
            best = values.type().isFloat() ? multiples() : withinRadius();
        }
        long verbatimBytes = (long) values.count() * values.type().bytes();
        // Near the precision of the type, or with few distinct values, exact values can be the cheaper ones.
        if (best == null || best.byteSize() > verbatimBytes / 3 || mayBeFewValues()) {
            best = smaller(best, lossless());
        }
        return best.byteSize() > verbatimBytes
                ? smaller(best, assembler.tile(DirectValues.verbatim(values), null, ExactCells.EMPTY))
                : best;
    }

    private static EncodedTile smaller(@Nullable EncodedTile first, EncodedTile second) {
        return first != null && first.byteSize() < second.byteSize() ? first : second;
    }

    /** Whether the values of a sample lie further apart than the bound would put them. */
    private boolean mayBeFewValues() {
        int stride = values.count() / 4096 + 1;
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
            IntToLongFunction index = cell -> palette.indexOf(plain.of(values.bits(cell)));
            return tile(message, entries, code(index, new BitSet(), 0, (cell, k) -> {}));
        }
        OrderedBits keys = new OrderedBits(values.type(), Long.numberOfTrailingZeros(anyBits));
        CodedIntegers coded = code(cell -> keys.of(values.bits(cell)), new BitSet(), 0, (cell, k) -> {});
        if (keys.shift() > 0
                && (coded.message().getLow() != 0
                        || coded.message().getHigh() != 0
                        || values.type() == ValueType.UINT64)) {
            message.setShift(keys.shift());
        }
        return tile(message, ByteString.EMPTY, coded);
    }

    private EncodedTile withinRadius() {
        OrderedBits keys = new OrderedBits(values.type());
        return checked(Schema.Direct.newBuilder(), cell -> keys.of(values.bits(cell)), new BitSet(), (long) bound);
    }

    private @Nullable EncodedTile multiples() {
        double unit = Math.min(
                        RoundingMargin.within(values, gaps, bound),
                        values.type().max())
                / (FLOAT_RADIUS + 0.5);
        BitSet spikes = new BitSet();
        for (int cell = 0; cell < values.count(); cell++) {
            if (!(Math.abs(values.get(cell) / unit) < LARGEST_MULTIPLE) && !gaps.contains(cell)) {
                spikes.set(cell);
            }
        }
        if (unit == 0 || spikes.cardinality() > values.count() / 2) {
            return null;
        }
        return checked(
                Schema.Direct.newBuilder().setUnit(unit),
                cell -> Math.round(values.get(cell) / unit),
                spikes,
                FLOAT_RADIUS);
    }

    /** Codes within a radius, and replaces the cells that then miss the bound or pass for a gap. */
    private EncodedTile checked(Schema.Direct.Builder message, IntToLongFunction integers, BitSet free, long radius) {
        TypedArray decoded = TypedArray.zeros(values.shape(), values.type());
        CodedIntegers coded = code(integers, free, radius, DirectValues.sink(message, ByteString.EMPTY, decoded));
        Clamp clamp = gaps.rule()
                .dataRange()
                .map(range -> new Clamp(values.type(), range))
                .orElse(null);
        CellBound limit = new CellBound(values, gaps, clamp, bound);
        BitSet missed = new BitSet();
        boolean clamps = false;
        for (int cell = 0; cell < values.count(); cell++) {
            if (gaps.contains(cell)) {
                continue;
            }
            long bits = decoded.bits(cell);
            if (limit.accepts(cell, bits)) {
                clamps |= clamp != null && clamp.apply(bits) != bits;
            } else {
                missed.set(cell);
            }
        }
        return assembler.tile(
                stored(message, ByteString.EMPTY, coded),
                clamps ? clamp : null,
                ExactCells.of(missed, cell -> limit.replacement(cell, decoded.bits(cell))));
    }

    private CodedIntegers code(IntToLongFunction integers, BitSet free, long radius, CellSink decoded) {
        IntegerField field = new IntegerField(values.shape(), integers, gaps.cells(), free);
        return CodedIntegers.encode(field, CodedIntegers.Kind.SIGNAL, radius, decoded);
    }

    private EncodedTile tile(Schema.Direct.Builder message, ByteString palette, CodedIntegers coded) {
        return assembler.tile(stored(message, palette, coded), null, ExactCells.EMPTY);
    }

    private static DirectValues stored(Schema.Direct.Builder message, ByteString palette, CodedIntegers coded) {
        return new DirectValues(message.setCoded(coded.message()).build(), palette.concat(coded.data()));
    }
}
