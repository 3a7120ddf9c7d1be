package org.mrtf.codec.direct;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.stream.LongStream;
import org.mrtf.api.TypedArray;
import org.mrtf.api.internal.OrderedBits;
import org.mrtf.codec.corrections.GapCells;
import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.entropy.RangeEncoder;

/** The distinct {@link OrderedBits} of a tile that has few, such as integers that were scaled and stored as floats. */
final class Palette {
    static final int MAX_SIZE = 1 << 16;

    private static final int SLOT_BITS = 18;

    private final long[] keys;
    private final Table table;

    private Palette(long[] keys, Table table) {
        this.keys = keys;
        this.table = table;
    }

    /** The palette of some values, if their keys lie far enough apart for it to pay. */
    static Optional<Palette> find(TypedArray values, GapCells gaps, OrderedBits keys) {
        Table table = new Table(Math.min(SLOT_BITS, 34 - Integer.numberOfLeadingZeros(values.count())));
        LongStream.Builder distinct = LongStream.builder();
        int size = 0;
        for (int cell = 0; cell < values.count(); cell++) {
            if (!gaps.contains(cell)) {
                long key = keys.of(values.bits(cell));
                int slot = table.slot(key);
                if (table.numbers[slot]++ == 0) {
                    table.keys[slot] = key;
                    distinct.add(key);
                    if (++size > Math.min(MAX_SIZE, values.count() / 4)) {
                        return Optional.empty();
                    }
                }
            }
        }
        long[] sorted = distinct.build().sorted().toArray();
        double bitsSaved = -64;
        for (int i = 0; i < size; i++) {
            int slot = table.slot(sorted[i]);
            double spacing = size == 1 ? 1 : (double) sorted[Math.max(i, 1)] - (double) sorted[Math.max(i, 1) - 1];
            double bits = Math.log(Math.max(1, spacing)) / Math.log(2);
            // Rare values lie far apart by chance, so a value's first few cells save nothing.
            bitsSaved += (table.numbers[slot] - 4) * bits - 1;
            table.numbers[slot] = i + 1;
        }
        return bitsSaved > values.count() / 50.0 ? Optional.of(new Palette(sorted, table)) : Optional.empty();
    }

    int size() {
        return keys.length;
    }

    int indexOf(long key) {
        return table.numbers[table.slot(key)] - 1;
    }

    ByteString encode() {
        RangeEncoder encoder = new RangeEncoder();
        BitModels models = new BitModels(RangeDecoder.NUMBER_CONTEXTS);
        for (int i = 0; i < keys.length; i++) {
            encoder.encodeNumber(models, 0, keys[i] - (i == 0 ? 0 : keys[i - 1]));
        }
        return ByteString.copyFrom(encoder.finish());
    }

    static long[] decode(ByteString stream, int size) {
        RangeDecoder decoder = new RangeDecoder(stream.toByteArray(), 0, stream.size());
        BitModels models = new BitModels(RangeDecoder.NUMBER_CONTEXTS);
        long[] keys = new long[size];
        for (int i = 0; i < size; i++) {
            keys[i] = (i == 0 ? 0 : keys[i - 1]) + decoder.decodeNumber(models, 0);
        }
        return keys;
    }

    /** A hash table from keys to positive numbers, without the boxing that would double the time of a tile. */
    private static final class Table {
        final long[] keys;
        final int[] numbers;

        Table(int bits) {
            keys = new long[1 << bits];
            numbers = new int[1 << bits];
        }

        int slot(long key) {
            int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - SLOT_BITS)) & (keys.length - 1);
            while (numbers[slot] != 0 && keys[slot] != key) {
                slot = (slot + 1) & (keys.length - 1);
            }
            return slot;
        }
    }
}
