package org.mrtf.multires.rank;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.Shape;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;

/** What is fixed before ranks are chosen: a variant of a format, and each mode's batch size and kind of ext. */
public record LevelLayout(BaseFormat format, List<Integer> batch, List<ExtKind> ext) {
    /** A coarsest level of fewer cells than this along its longest mode would save next to nothing. */
    private static final int FEWEST_CELLS = 12;

    private static final int MAX_DEPTH = 6;

    LevelLayout withFormat(BaseFormat other) {
        return new LevelLayout(other, batch, ext);
    }

    LevelLayout withBatch(int mode, int size) {
        List<Integer> changed = new ArrayList<>(batch);
        changed.set(mode, size);
        return new LevelLayout(format, List.copyOf(changed), ext);
    }

    /** The grid for a shape, at a fixed depth or, if that is negative, as deep as can pay. */
    public Grid grid(Shape shape, int fixedDepth) {
        int[] sizes = batch.stream().mapToInt(size -> size).toArray();
        int depth = fixedDepth;
        if (depth < 0) {
            depth = IntStream.range(0, sizes.length)
                    .filter(mode -> sizes[mode] > 1 && shape.size(mode) > 2)
                    .map(mode -> (int)
                            Math.max(1, Math.log((double) shape.size(mode) / FEWEST_CELLS) / Math.log(sizes[mode])))
                    .max()
                    .orElse(0);
            depth = Math.min(depth, MAX_DEPTH);
        }
        return Grid.of(shape, depth, sizes).withExt(ext.toArray(ExtKind[]::new));
    }
}
