package org.mrtf.codec.container;

import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.codec.CodecException;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;
import org.mrtf.spec.proto.Schema;

/** A grid's kinds of ext as a tile stores them: the list of the modes that have cosines. */
public final class CosineModes {
    /** What the tables and buffers of an FFT take at worst, which is for a prime length. */
    private static final long BYTES_PER_CELL = 256;

    private CosineModes() {}

    private static List<Integer> of(Grid grid) {
        return IntStream.range(0, grid.shape().modes())
                .filter(mode -> grid.extKind(mode) == ExtKind.COSINE)
                .boxed()
                .toList();
    }

    /** The message of a tile whose body is a tensor on a grid. It names the feature only if it needs it. */
    public static Schema.Tile.Builder tile(Schema.Tensor.Builder tensor, Grid grid) {
        List<Integer> modes = of(grid);
        Schema.Tile.Builder tile = Schema.Tile.newBuilder().setTensor(tensor.addAllCosineModes(modes));
        return modes.isEmpty() ? tile : tile.addRequiredFeatures(Feature.COSINE_EXT.id());
    }

    /** A grid of blocks with the kinds that a tile gives it. */
    public static Grid applyTo(Grid blocks, Schema.Tile tile) {
        if (!Feature.COSINE_EXT.isIn(tile.getRequiredFeaturesList())) {
            return blocks;
        }
        ExtKind[] kinds = blocks.extKinds().toArray(ExtKind[]::new);
        int previous = -1;
        for (int mode : tile.getTensor().getCosineModesList()) {
            if (mode <= previous || mode >= kinds.length) {
                throw CodecException.corrupt("its cosine modes are not modes of the tensor in rising order");
            }
            kinds[mode] = ExtKind.COSINE;
            previous = mode;
        }
        return blocks.withExt(kinds);
    }

    /** The bytes that reading takes beyond the parts, since even one cell needs a transform of each whole cosine mode. */
    public static long memory(Grid grid) {
        return (long) of(grid).stream()
                .mapToDouble(mode -> BYTES_PER_CELL * (double) grid.shape().size(mode))
                .sum();
    }
}
