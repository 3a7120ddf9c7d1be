package org.mrtf.codec.direct;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.OrderedBits;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.container.Framing;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.container.ReadGuard;
import org.mrtf.codec.container.TileData;
import org.mrtf.codec.integers.CellSink;
import org.mrtf.codec.integers.CellSource;
import org.mrtf.codec.integers.CodedIntegers;
import org.mrtf.codec.integers.IntegerDecoder;
import org.mrtf.codec.integers.LazyIntegers;
import org.mrtf.codec.integers.ScaledCells;
import org.mrtf.spec.proto.Schema;

/** The values of a direct tile as they are stored: verbatim, or as a palette if any and the streams of coded integers. */
public record DirectValues(Schema.Direct message, ByteString data) {
    public static DirectValues verbatim(TypedArray values) {
        ByteString bytes = ByteString.copyFrom(values.bytes());
        return new DirectValues(
                Schema.Direct.newBuilder().setLength(bytes.size()).build(), bytes);
    }

    public static void check(Schema.Direct message, Shape shape, ValueType type) {
        if (!message.hasCoded()) {
            if (message.getLength() != shape.count() * type.bytes()) {
                throw CodecException.corrupt("its bytes do not fill its shape");
            }
            return;
        }
        Schema.Integers coded = message.getCoded();
        boolean valid =
                switch (message.getMappingCase()) {
                    case UNIT -> type.isFloat() && message.getUnit() > 0 && Double.isFinite(message.getUnit());
                    case PALETTE_SIZE ->
                        coded.getLow() >= 0
                                && coded.getHigh() < message.getPaletteSize()
                                && message.getPaletteSize() <= Palette.MAX_SIZE;
                    case SHIFT, MAPPING_NOT_SET -> message.getShift() >= 0 && message.getShift() < 8 * type.bytes();
                };
        if (!valid) {
            throw CodecException.corrupt("its unit, palette or shift does not fit its values");
        }
        CodedIntegers.check(coded, shape);
    }

    public static List<Long> lengths(Schema.Direct message) {
        List<Long> lengths = new ArrayList<>(List.of(message.getLength()));
        lengths.addAll(message.getCoded().getLengthsList());
        return lengths;
    }

    /** The bytes of memory that {@link #open} takes. */
    public static long memory(Schema.Direct message, Shape shape, ValueType type) {
        return message.hasCoded()
                ? shape.count() * type.bytes() + CodedIntegers.scratchBytes(message.getCoded(), shape)
                : 0;
    }

    /** A bound on the size of the values, from the message alone; infinite if it gives none. */
    public static double largest(Schema.Direct message, ValueType type) {
        if (!message.hasCoded() || message.hasPaletteSize()) {
            return Double.POSITIVE_INFINITY;
        }
        TypedArray ends = TypedArray.zeros(Shape.of(2), type);
        CellSink sink = sink(message, ByteString.EMPTY, ends);
        sink.accept(0, message.getCoded().getLow());
        sink.accept(1, message.getCoded().getHigh());
        return Math.max(Math.abs(ends.get(0)), Math.abs(ends.get(1)));
    }

    /** The values, apart from those of the gaps, decoded as they are needed. */
    public static LazyIntegers open(
            Schema.Direct message, Payload data, Shape shape, ValueType type, BitSet gaps, ReadGuard guard) {
        if (!message.hasCoded()) {
            return LazyIntegers.of(TypedArray.wrap(shape, type, Framing.view(data.bytes())));
        }
        List<Payload> streams = TileData.cut(data, lengths(message));
        TypedArray values = TypedArray.zeros(shape, type);
        return LazyIntegers.of(
                values,
                new IntegerDecoder(message.getCoded(), streams.subList(1, streams.size()), shape, gaps),
                sink(message, streams.get(0).bytes(), values),
                guard);
    }

    /** The keys of some values, which for most integers are the values themselves. */
    static CellSource keys(TypedArray values, int shift) {
        OrderedBits keys = new OrderedBits(values.type(), shift);
        return shift == 0 && ScaledCells.suits(values.type())
                ? new ScaledCells(values, 1)
                : cell -> keys.of(values.bits(cell));
    }

    /**
     * Turns coded integers into the values that they stand for. A key outside the type keeps its lowest bits, so keys go
     * the quick way only if all are known to lie inside.
     */
    static CellSink sink(Schema.DirectOrBuilder message, ByteString palette, TypedArray values) {
        ValueType type = values.type();
        OrderedBits keys = new OrderedBits(type, message.getShift());
        if (message.hasUnit()) {
            return new ScaledCells(values, message.getUnit());
        }
        if (!message.hasPaletteSize()
                && message.getShift() == 0
                && ScaledCells.suits(type)
                && message.getCoded().getLow() >= (long) type.min()
                && message.getCoded().getHigh() <= (long) type.max()) {
            return new ScaledCells(values, 1);
        }
        if (message.hasPaletteSize()) {
            long[] entries = Palette.decode(palette, message.getPaletteSize());
            return (cell, k) -> values.setBits(cell, keys.bits(entries[(int) k]));
        }
        return (cell, k) -> values.setBits(cell, keys.bits(k));
    }
}
