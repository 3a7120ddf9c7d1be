package org.mrtf.multires;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.multires.ext.ModeSpace;

/** The linear operations, which all act level by level. */
final class LinearOperations {
    private LinearOperations() {}

    static Optional<BaseTensor> sum(Optional<BaseTensor> first, Optional<BaseTensor> second) {
        return first.isEmpty()
                ? second
                : second.isEmpty() ? first : Optional.of(first.get().add(second.get()));
    }

    static MultiresTensor add(MultiresTensor first, MultiresTensor second) {
        return MultiresTensor.of(
                first.grid(),
                first.format(),
                IntStream.range(0, first.levels().size())
                        .mapToObj(
                                k -> sum(first.levels().get(k), second.levels().get(k)))
                        .toList());
    }

    /** A tensor of ones, all on the coarsest level. */
    static MultiresTensor ones(Grid grid, BaseFormat format) {
        int modes = grid.shape().modes();
        Shape cell = Shape.of(LongStream.generate(() -> 1).limit(modes).toArray());
        BaseTensor ones = format.approximate(DenseTensor.wrap(cell, new double[] {1}), Truncation.EXACT)
                .tensor()
                .mapModes(ModeSpace.perMode(grid, 0, space -> ModeMap.select(1, new int[space.intSize()])));
        List<Optional<BaseTensor>> levels = new ArrayList<>(Collections.nCopies(grid.depth() + 1, Optional.empty()));
        levels.set(0, Optional.of(ones));
        return MultiresTensor.of(grid, format, levels);
    }

    /** The sum of the levels up to the given one, on that level's grid. */
    static Optional<BaseTensor> runningSum(MultiresTensor tensor, int level) {
        return level < 0
                ? Optional.empty()
                : sum(coarserSum(tensor, level), tensor.levels().get(level));
    }

    /** The sum of the levels below the given one, on that level's grid. */
    static Optional<BaseTensor> coarserSum(MultiresTensor tensor, int level) {
        return runningSum(tensor, level - 1)
                .map(sum -> sum.mapModes(tensor.grid().ext(level - 1, level)));
    }

    static MultiresTensor contract(MultiresTensor tensor, int mode, double[] vector) {
        Shape shape = tensor.shape();
        if (mode < 0 || mode >= shape.modes()) {
            throw new MrtfException(
                    "shape " + shape + " has no mode " + mode + "; give one from 0 to " + (shape.modes() - 1));
        }
        if (vector.length != shape.size(mode)) {
            throw new MrtfException("a vector of " + vector.length + " values does not fit mode " + mode + " of shape "
                    + shape + "; give one of " + shape.size(mode));
        }
        Grid grid = tensor.grid();
        ModeMap contraction = ModeMap.contraction(vector);
        return tensor.mapLevels(
                grid.resized(shape.withSize(mode, 1), grid.depth(), grid.batches()),
                (k, level) ->
                        level.mapMode(mode, grid.ext(k, grid.depth()).get(mode).andThen(contraction)));
    }

    static MultiresTensor slice(MultiresTensor tensor, Region region) {
        region.requireInside(tensor.shape());
        Grid grid = tensor.grid();
        int[] batches = grid.batches();
        for (int mode = 0; mode < batches.length; mode++) {
            long run = ModeSpace.of(grid, 0, mode).runLength();
            // A mode that is cut to one index lies within one run wherever it starts.
            if (region.start(mode) % run != 0 && region.shape().size(mode) > 1) {
                return MultiresTensor.of(tensor.toBaseTensor().slice(region));
            }
            // Where values spread beyond their cells, a part of a level is no level of the part.
            if (run != grid.cellLength(0, mode) && isCut(grid, region, mode)) {
                batches[mode] = 1;
            }
        }
        return tensor.mapLevels(grid.resized(region.shape(), grid.depth(), batches), (k, level) -> {
            List<ModeMap> runs = Expansion.toRunsUnder(region, grid, k);
            return level.mapModes(IntStream.range(0, batches.length)
                    .mapToObj(mode -> isCut(grid, region, mode)
                            ? runs.get(mode)
                            : ModeMap.identity(level.shape().intSize(mode)))
                    .toList());
        });
    }

    private static boolean isCut(Grid grid, Region region, int mode) {
        return region.shape().size(mode) < grid.shape().size(mode);
    }
}
