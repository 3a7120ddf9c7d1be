package org.mrtf.multires;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.multires.ext.ModeSpace;

/**
 * The grids of a multiresolution tensor. Level 0 is the coarsest and level {@code depth} the finest. On level k a cell
 * of mode j covers {@code batch(j)^(depth - k)} finest indices, and the last cell may be short. That fixes the
 * sizes of the levels, and each mode's {@link ExtKind} says how a level is extended to a finer one.
 */
public final class Grid {
    /** The most levels that may lie below the finest. */
    public static final int MAX_DEPTH = 64;

    private final Shape shape;
    private final int depth;
    private final int[] batch;
    private final List<ExtKind> kinds;

    private Grid(Shape shape, int depth, int[] batch, List<ExtKind> kinds) {
        this.shape = shape;
        this.depth = depth;
        this.batch = batch;
        this.kinds = kinds;
    }

    /** A grid of blocks, with one batch size for all modes, or one for each. */
    public static Grid of(Shape shape, int depth, int... batch) {
        if (depth < 0 || depth > MAX_DEPTH) {
            throw new MrtfException("depth " + depth + " is impossible; give one from 0 to " + MAX_DEPTH);
        }
        if ((batch.length != 1 && batch.length != shape.modes())
                || Arrays.stream(batch).anyMatch(size -> size < 1)) {
            throw new MrtfException("batch sizes " + Arrays.toString(batch) + " do not fit shape " + shape
                    + "; give one positive number, or one for each mode");
        }
        return new Grid(
                shape,
                depth,
                IntStream.range(0, shape.modes())
                        .map(mode -> batch[batch.length == 1 ? 0 : mode])
                        .toArray(),
                Collections.nCopies(shape.modes(), ExtKind.BLOCK));
    }

    /** The grid of depth 0, on which a multiresolution tensor is a tensor of the base format. */
    public static Grid plain(Shape shape) {
        return of(shape, 0, 1);
    }

    /**
     * This grid with one kind of ext for all modes, or one for each. A mode that has the same size on every level is never
     * extended, and always counts as {@link ExtKind#BLOCK}.
     */
    public Grid withExt(ExtKind... ext) {
        List<ExtKind> given = ExtKind.perMode(shape, List.of(ext));
        if (given.contains(ExtKind.AUTO)) {
            throw new MrtfException(
                    "ext auto needs values to choose by; give block or cosine, or use withExtFor or a RankPlanner");
        }
        return new Grid(
                shape,
                depth,
                batch,
                IntStream.range(0, shape.modes())
                        .mapToObj(mode -> cellLength(0, mode) == 1 ? ExtKind.BLOCK : given.get(mode))
                        .toList());
    }

    /**
     * As {@link #withExt}, but a mode may also have {@link ExtKind#AUTO}. It then gets cosines, unless
     * blocks come clearly closer to the target along that mode.
     */
    public Grid withExtFor(DenseTensor target, ExtKind... ext) {
        return ExtChoice.resolve(this, List.of(ext), target::slice);
    }

    /** The same for a compressed target, which is not expanded. */
    public Grid withExtFor(MultiresTensor target, ExtKind... ext) {
        return ExtChoice.resolve(this, List.of(ext), target::toDense);
    }

    /** The shape of the finest level. */
    public Shape shape() {
        return shape;
    }

    /** The number of the finest level, which is one less than the count of levels. */
    public int depth() {
        return depth;
    }

    /** How many cells of the next finer level a cell covers along a mode. */
    public int batch(int mode) {
        return batch[mode];
    }

    /** The batch size of every mode. */
    public int[] batches() {
        return batch.clone();
    }

    /** How a mode is extended. */
    public ExtKind extKind(int mode) {
        return kinds.get(mode);
    }

    /** How each mode is extended. */
    public List<ExtKind> extKinds() {
        return kinds;
    }

    /** The number of finest indices in a level's first block, which is never more than the mode has. */
    public long cellLength(int level, int mode) {
        Objects.checkIndex(level, depth + 1);
        long length = 1;
        for (int k = level; k < depth; k++) {
            length = length > shape.size(mode) / batch[mode] ? shape.size(mode) : length * batch[mode];
        }
        return length;
    }

    /** The shape of a level. */
    public Shape shape(int level) {
        return Shape.of(ModeSpace.perMode(this, level, ModeSpace::size).stream()
                .mapToLong(size -> size)
                .toArray());
    }

    /** The maps, one for each mode, that extend a level to a finer one. */
    public List<ModeMap> ext(int from, int to) {
        if (from > to) {
            throw new IllegalArgumentException("ext goes from coarse to fine, not from level " + from + " to " + to);
        }
        return ModeSpace.perMode(this, from, this, to, ModeSpace::extTo);
    }

    /**
     * The maps that take a level to the nearest tensor on a coarser one, which undoes {@link #ext}. For blocks that is the
     * mean over the finest entries under each cell.
     */
    public List<ModeMap> ave(int from, int to) {
        List<ModeMap> ext = ext(to, from);
        List<ModeMap> weigh = weights(from, 1);
        List<ModeMap> unweigh = weights(to, -1);
        return IntStream.range(0, shape.modes())
                .mapToObj(mode ->
                        weigh.get(mode).andThen(ext.get(mode).transpose()).andThen(unweigh.get(mode)))
                .toList();
    }

    /**
     * The maps that multiply each slice of a level by a power of its cell's weight. The weight of a block is its length,
     * and cosine cells share the mode's size evenly. After the power 0.5, a level's plain norm is its norm after ext.
     */
    public List<ModeMap> weights(int level, double power) {
        return ModeSpace.perMode(this, level, space -> space.weights(power));
    }

    /**
     * How many of this grid's levels, from the coarsest on, a level of another grid of the same shape can hold exactly.
     * In a sum of two tensors, each level of the second goes to the coarsest level of the first that holds it.
     */
    public int levelsHeldBy(Grid other, int level) {
        int held = 0;
        while (held <= depth
                && !ModeSpace.perMode(this, held, other, level, ModeSpace::liesIn)
                        .contains(false)) {
            held++;
        }
        return held;
    }

    /** The grid of another shape, depth or batch sizes that has this one's kinds of ext. */
    Grid resized(Shape other, int otherDepth, int[] batches) {
        return of(other, otherDepth, batches).withExt(kinds.toArray(ExtKind[]::new));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Grid grid
                && shape.equals(grid.shape)
                && depth == grid.depth
                && kinds.equals(grid.kinds)
                && (depth == 0 || Arrays.equals(batch, grid.batch));
    }

    @Override
    public int hashCode() {
        return 31 * shape.hashCode() + depth;
    }

    @Override
    public String toString() {
        return shape + " at depth " + depth + " with batch sizes " + Arrays.toString(batch)
                + (kinds.contains(ExtKind.COSINE) ? ", ext " + kinds : "");
    }
}
