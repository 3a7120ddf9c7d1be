package org.mrtf.multires;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;

/**
 * The grids of a multiresolution tensor. Level 0 is the coarsest and level {@code depth} the finest. On level k a cell
 * of mode j covers {@code batch(j)^(depth - k)} finest indices, and the last cell may be short.
 */
public final class Grid {
    /** The most levels that may lie below the finest. */
    public static final int MAX_DEPTH = 64;

    private final Shape shape;
    private final int depth;
    private final int[] batch;

    private Grid(Shape shape, int depth, int[] batch) {
        this.shape = shape;
        this.depth = depth;
        this.batch = batch;
    }

    /** A grid with one batch size for all modes, or one for each. */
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
                        .toArray());
    }

    /** The grid of depth 0, on which a multiresolution tensor is a tensor of the base format. */
    public static Grid plain(Shape shape) {
        return of(shape, 0, 1);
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

    /** The number of finest indices in a level's first cell, which is never more than the mode has. */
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
        return Shape.of(IntStream.range(0, shape.modes())
                .mapToLong(mode -> cells(level, mode))
                .toArray());
    }

    private long cells(int level, int mode) {
        return (shape.size(mode) - 1) / cellLength(level, mode) + 1;
    }

    /** The maps that copy each cell of a level to its children on a finer one. */
    public List<ModeMap> ext(int from, int to) {
        if (from > to) {
            throw new IllegalArgumentException("ext goes from coarse to fine, not from level " + from + " to " + to);
        }
        return extOnto(from, this, to);
    }

    /** The maps that take the mean over the finest entries under each cell of a coarser level. */
    public List<ModeMap> ave(int from, int to) {
        List<ModeMap> ext = ext(to, from);
        return perMode(mode ->
                weights(from, mode, 1).andThen(ext.get(mode).transpose()).andThen(weights(to, mode, -1)));
    }

    /** The maps that multiply each slice of a level by a power of its cell's length; 0.5 makes plain norms weighted. */
    public List<ModeMap> weights(int level, double power) {
        return perMode(mode -> weights(level, mode, power));
    }

    private ModeMap weights(int level, int mode, double power) {
        long length = cellLength(level, mode);
        double[] factors = new double[Math.toIntExact(cells(level, mode))];
        Arrays.fill(factors, Math.pow((double) length, power));
        factors[factors.length - 1] = Math.pow((double) (shape.size(mode) - (factors.length - 1) * length), power);
        return ModeMap.diagonal(factors);
    }

    /** Ext onto a level of another grid that {@link #isRefinedBy refines} this level. */
    List<ModeMap> extOnto(int level, Grid other, int otherLevel) {
        return perMode(mode -> {
            long coarse = cellLength(level, mode);
            long fine = other.cellLength(otherLevel, mode);
            int[] parents = new int[DenseTensor.countOf(Shape.of(other.cells(otherLevel, mode)))];
            Arrays.setAll(parents, cell -> (int) (cell * fine / coarse));
            return ModeMap.select((int) cells(level, mode), parents);
        });
    }

    /** Whether every cell of a level of another grid lies within one cell of this level. */
    boolean isRefinedBy(int level, Grid other, int otherLevel) {
        return IntStream.range(0, shape.modes())
                .allMatch(mode ->
                        cells(level, mode) == 1 || cellLength(level, mode) % other.cellLength(otherLevel, mode) == 0);
    }

    private List<ModeMap> perMode(IntFunction<ModeMap> map) {
        return IntStream.range(0, shape.modes()).mapToObj(map).toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Grid grid
                && shape.equals(grid.shape)
                && depth == grid.depth
                && (depth == 0 || Arrays.equals(batch, grid.batch));
    }

    @Override
    public int hashCode() {
        return 31 * shape.hashCode() + depth;
    }

    @Override
    public String toString() {
        return shape + " at depth " + depth + " with batch sizes " + Arrays.toString(batch);
    }
}
