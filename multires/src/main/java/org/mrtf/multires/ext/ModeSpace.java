package org.mrtf.multires.ext;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Shape;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;

/**
 * One mode of one level: the space of vectors that ext makes of the level's values on the finest grid. Its size is the
 * dimension of that space.
 */
public sealed interface ModeSpace permits BlockSpace, CosineSpace {
    /** The space of a mode on a level of a grid. */
    static ModeSpace of(Grid grid, int level, int mode) {
        BlockSpace blocks = new BlockSpace(grid.shape().size(mode), grid.cellLength(level, mode));
        return grid.extKind(mode) == ExtKind.COSINE ? new CosineSpace(blocks.finestSize(), blocks.size()) : blocks;
    }

    /** Something for each mode of a level, from its space. */
    static <T> List<T> perMode(Grid grid, int level, Function<ModeSpace, T> function) {
        return perMode(grid, level, grid, level, (space, same) -> function.apply(space));
    }

    /** Something for each mode, from its spaces on two levels, which may belong to different grids of one shape. */
    static <T> List<T> perMode(
            Grid grid, int level, Grid other, int otherLevel, BiFunction<ModeSpace, ModeSpace, T> function) {
        return IntStream.range(0, grid.shape().modes())
                .mapToObj(mode -> function.apply(of(grid, level, mode), of(other, otherLevel, mode)))
                .toList();
    }

    long finestSize();

    /** The number of values that the level has along the mode. */
    long size();

    /** Multiplies each value by a power of its weight, which is the count of finest indices that it stands for. */
    ModeMap weights(double power);

    /** Whether another space, of any kind, holds every vector of this one. */
    boolean liesIn(ModeSpace other);

    /** Whether a finer level of the same grid holds the entrywise product of any two vectors of this one. */
    boolean productsLieIn(ModeSpace finer);

    /** Ext to the values of a space that this one {@link #liesIn lies in}. */
    ModeMap extTo(ModeSpace other);

    /** The length of the aligned runs of finest indices on which every vector of the space is constant. */
    long runLength();

    /** From the level's values to those of the runs {@code from} to {@code to - 1}. */
    ModeMap toRuns(long from, long to);

    /** From the level's values to coordinates in an orthonormal basis, chosen so that {@link #embedIn} is sparse. */
    ModeMap toCoordinates();

    /** The inverse of {@link #toCoordinates}. */
    ModeMap fromCoordinates();

    /** Ext to a finer level of the same grid, between coordinates. Its transpose is ave. */
    ModeMap embedIn(ModeSpace finer);

    /** The number of values, which must fit in memory. */
    default int intSize() {
        return DenseTensor.countOf(Shape.of(size()));
    }

    /** Whether the space holds every vector, so that its values are the finest ones. */
    default boolean isFull() {
        return size() == finestSize();
    }
}
