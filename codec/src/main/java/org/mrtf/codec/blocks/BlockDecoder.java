package org.mrtf.codec.blocks;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.function.BiConsumer;
import org.mrtf.spec.proto.BlockCoding;

/** Decodes any of the streams that share some tables, on any thread. */
public final class BlockDecoder {
    /** The most cells in the pieces of one stream, which bounds the memory for their contexts. */
    public static final int MAX_STREAM_CELLS = 1 << 21;

    private final BiConsumer<RansReader, List<Piece>> decoder;

    /** @throws IllegalArgumentException if the message is not valid */
    public BlockDecoder(BlockCoding coding, double step) {
        List<Integer> weights = coding.getWeightsList();
        if (weights.isEmpty()) {
            SymbolTables tables = SymbolTables.read(coding.getTables(), StatedClasses.BITS);
            int[] slots = tables.slots();
            decoder = (in, pieces) -> new StatedClassDecoder(tables, slots, step, in).codeStream(pieces);
            return;
        }
        boolean valid = weights.size() == ContextCoder.WEIGHTS;
        for (int weight : weights) {
            valid &= weight >= 0 && weight <= ContextCoder.MAX_WEIGHT;
        }
        if (!valid) {
            throw new IllegalArgumentException("the weights of the block coding do not fit");
        }
        SymbolTables tables = SymbolTables.read(coding.getTables(), ContextCoder.BITS);
        byte[] firstTokens = tables.firstTokens();
        decoder = (in, pieces) -> new ContextDecoder(weights, tables, firstTokens, step, in).codeStream(pieces);
    }

    /** Decodes the first pieces of a stream, or all, into values that are zero. An empty stream leaves them so. */
    public void decode(ByteString stream, List<Piece> pieces) {
        if (!stream.isEmpty()) {
            decoder.accept(new RansReader(stream.asReadOnlyByteBuffer()), pieces);
        }
    }
}
