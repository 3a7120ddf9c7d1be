package org.mrtf.codec.blocks;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.entropy.RangeEncoder;

/** The frequency of every symbol in its context. A file stores a <em>level</em> for each, the root of its weight. */
final class SymbolTables {

    private static final int MAX_LEVEL = (1 << 16) - 1;

    /** A count is uncertain by its root, so levels finer than this cost more to store than they save. */
    private static final double LEVELS_PER_ROOT = 0.6;

    /** A level is coded in contexts chosen by the width of the one before; two more sets serve the numbers of levels. */
    private static final int WIDTHS = 17;

    /** The frequencies of a context add up to 2 to this power. */
    final int bits;

    private final int[] levels;

    /** For each symbol its frequency, times 2^16, plus the frequencies of those before it in its context. */
    final int[] ranges = new int[Symbols.COUNT];

    private SymbolTables(int[] levels, int bits) {
        this.bits = bits;
        this.levels = levels;
        for (int context = 0; context < Symbols.COUNT; context += Symbols.sizeOf(context)) {
            normalize(context, context + Symbols.sizeOf(context));
        }
    }

    static SymbolTables ofCounts(int[] counts, int bits) {
        int[] levels = new int[Symbols.COUNT];
        for (int symbol = 0; symbol < levels.length; symbol++) {
            levels[symbol] = counts[symbol] == 0 ? 0 : (int) (LEVELS_PER_ROOT * Math.sqrt(counts[symbol]) + 0.5);
        }
        return new SymbolTables(levels, bits);
    }

    /** @throws IllegalArgumentException if the bytes are not tables */
    static SymbolTables read(ByteString bytes, int bits) {
        RangeDecoder in = new RangeDecoder(bytes.toByteArray(), 0, bytes.size());
        BitModels models = new BitModels((WIDTHS + 2) * RangeDecoder.NUMBER_CONTEXTS);
        int[] levels = new int[Symbols.COUNT];
        for (int context = 0; context < Symbols.COUNT; context += Symbols.sizeOf(context)) {
            int used = atMost(Symbols.sizeOf(context), in.decodeNumber(models, setForSize(context)));
            for (int symbol = context; symbol < context + used; symbol++) {
                levels[symbol] = atMost(MAX_LEVEL, in.decodeNumber(models, setForLevel(levels, context, symbol)));
            }
        }
        return new SymbolTables(levels, bits);
    }

    ByteString toBytes() {
        RangeEncoder out = new RangeEncoder();
        BitModels models = new BitModels((WIDTHS + 2) * RangeDecoder.NUMBER_CONTEXTS);
        for (int context = 0; context < Symbols.COUNT; context += Symbols.sizeOf(context)) {
            int used = Symbols.sizeOf(context);
            while (used > 0 && levels[context + used - 1] == 0) {
                used--;
            }
            out.encodeNumber(models, setForSize(context), used);
            for (int symbol = context; symbol < context + used; symbol++) {
                out.encodeNumber(models, setForLevel(levels, context, symbol), levels[symbol]);
            }
        }
        return ByteString.copyFrom(out.finish());
    }

    private static int setForSize(int context) {
        return (WIDTHS + (context < Symbols.PIECE_FLAG ? 0 : 1)) * RangeDecoder.NUMBER_CONTEXTS;
    }

    private static int setForLevel(int[] levels, int context, int symbol) {
        int previous = symbol == context ? 0 : levels[symbol - 1];
        return (Integer.SIZE - Integer.numberOfLeadingZeros(previous)) * RangeDecoder.NUMBER_CONTEXTS;
    }

    private static int atMost(int most, long number) {
        if (number < 0 || number > most) {
            throw new IllegalArgumentException("a table of symbols is out of range");
        }
        return (int) number;
    }

    /** Gives each symbol that occurs at least 1, and what rounding leaves over to the commonest. */
    private void normalize(int from, int to) {
        long total = 0;
        int commonest = from;
        for (int symbol = from; symbol < to; symbol++) {
            total += (long) levels[symbol] * levels[symbol];
            commonest = levels[symbol] > levels[commonest] ? symbol : commonest;
        }
        int left = 1 << bits;
        for (int symbol = from; symbol < to; symbol++) {
            long weight = (long) levels[symbol] * levels[symbol];
            ranges[symbol] = weight == 0 ? 0 : (int) (1 + weight * ((1 << bits) - (to - from)) / total);
            left -= ranges[symbol];
        }
        ranges[commonest] += left;
        for (int symbol = from, start = 0; symbol < to; symbol++) {
            int frequency = ranges[symbol];
            ranges[symbol] = frequency << 16 | start;
            start += frequency;
        }
    }

    /** For each class and each 256th of the total, the first token whose range reaches into it. */
    byte[] firstTokens() {
        byte[] tokens = new byte[Symbols.CLASSES << 8];
        for (int table = 0; table < Symbols.CLASSES; table++) {
            for (int token = 0, filled = 0; filled < 256; token++) {
                int range = ranges[table * Symbols.TOKENS + token];
                int end = ((range >>> 16) + (range & 0xFFFF) + 127) >> (bits - 8);
                Arrays.fill(tokens, (table << 8) + filled, (table << 8) + end, (byte) token);
                filled = end;
            }
        }
        return tokens;
    }

    /**
     * For each context of tokens and each slot of its frequencies: the symbol's frequency times 2^20, plus the slot's
     * place in the symbol's range times 2^8, plus the symbol.
     */
    int[] slots() {
        int[] slots = new int[Symbols.CLASSES << bits];
        for (int symbol = 0, at = 0; symbol < Symbols.PIECE_FLAG; symbol++) {
            int frequency = ranges[symbol] >>> 16;
            int first = frequency << 20 | symbol % Symbols.TOKENS;
            for (int place = 0; place < frequency; place++) {
                slots[at + place] = first | place << 8;
            }
            at += frequency;
        }
        return slots;
    }

    /**
     * For each symbol, the low 64 bits of the number by which a multiplication divides any state by its frequency, as
     * Alverson showed; see {@link SymbolBuffer#encode}.
     */
    long[] reciprocals() {
        long[] reciprocals = new long[ranges.length];
        for (int symbol = 0; symbol < ranges.length; symbol++) {
            int frequency = ranges[symbol] >>> 16;
            if (frequency > 1) {
                // The long division of 2^(63 + width) by the frequency, rounded up, in two steps of 32 bits.
                long upper = 1L << (95 - Long.numberOfLeadingZeros(frequency - 1L));
                reciprocals[symbol] =
                        ((upper / frequency) << 32) + (((upper % frequency) << 32) + frequency - 1) / frequency;
            }
        }
        return reciprocals;
    }
}
