package org.mrtf.codec.blocks;

/** Decodes one stream with stated classes into pieces that hold zeros. Any bytes are a valid stream. */
final class StatedClassDecoder extends StatedClasses {
    private static final int SLOT = (1 << BITS) - 1;

    private final SymbolTables tables;
    private final int[] slots;
    private final double step;
    private final RansReader in;

    /** @param slots what {@link SymbolTables#slots} gives */
    StatedClassDecoder(SymbolTables tables, int[] slots, double step, RansReader in) {
        this.tables = tables;
        this.slots = slots;
        this.step = step;
        this.in = in;
    }

    @Override
    boolean codePieceFlag() {
        return in.flag(tables, Symbols.PIECE_FLAG) != 0;
    }

    @Override
    int codeGroup(int context, Piece piece, int group, int corner, int cells) {
        int slot = slots[context << BITS | ((int) in.state & SLOT)];
        in.state = in.refilled((slot >>> 20) * (in.state >>> BITS) + (slot >> 8 & SLOT));
        int groupClass = slot & 0xFF;
        if (groupClass != 0) {
            decodeCells(tableOf(groupClass) << BITS, rawBitsOf(groupClass), piece.values, corner, cells);
        }
        return groupClass;
    }

    private void decodeCells(int table, int raw, double[] values, int corner, int cells) {
        int[] slots = this.slots;
        int[] offsets = this.offsets;
        double step = this.step;
        long x = in.state;
        for (int i = 0; i < cells; i++) {
            int slot = slots[table | ((int) x & SLOT)];
            x = in.refilled((slot >>> 20) * (x >>> BITS) + (slot >> 8 & SLOT));
            long folded = slot & 0xFF;
            if (folded == ESCAPE) {
                folded += x & ((1 << ESCAPE_BITS) - 1);
                x = in.refilled(x >>> ESCAPE_BITS);
            }
            if (raw > 0) {
                folded = folded << raw | (x & ((1L << raw) - 1));
                x = in.refilled(x >>> raw);
            }
            values[corner + offsets[i]] = (double) (folded >> 1 ^ -(folded & 1)) * step;
        }
        in.state = x;
    }
}
