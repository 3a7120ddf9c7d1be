package org.mrtf.codec.blocks;

import com.google.protobuf.ByteString;
import java.util.List;
import org.mrtf.spec.proto.BlockCoding;

/** Decodes any of the streams that share some tables, on any thread. */
public final class BlockDecoder {
    /** The most cells in the pieces of one stream, which bounds the memory for their contexts. */
    public static final int MAX_STREAM_CELLS = 1 << 21;

    private final List<Integer> weights;
    private final double step;
    private final int[] ranges;
    private final byte[] firstTokens;

    /** @throws IllegalArgumentException if the message is not valid */
    public BlockDecoder(BlockCoding coding, double step) {
        boolean valid = coding.getWeightsCount() == PieceCoder.WEIGHTS;
        for (int weight : coding.getWeightsList()) {
            valid &= weight >= 0 && weight <= PieceCoder.MAX_WEIGHT;
        }
        if (!valid) {
            throw new IllegalArgumentException("the weights of the block coding do not fit");
        }
        SymbolTables tables = SymbolTables.read(coding.getTables());
        this.weights = coding.getWeightsList();
        this.step = step;
        this.ranges = tables.ranges;
        this.firstTokens = tables.firstTokens();
    }

    /** Decodes the first pieces of a stream, or all, into values that are zero. An empty stream leaves them so. */
    public void decode(ByteString stream, List<Piece> pieces) {
        if (!stream.isEmpty()) {
            new PieceDecoder(weights, ranges, firstTokens, step, stream.asReadOnlyByteBuffer()).decode(pieces);
        }
    }
}
