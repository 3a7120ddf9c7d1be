package org.mrtf.multires;

import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;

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
                Grid.of(shape.withSize(mode, 1), grid.depth(), grid.batches()),
                (k, level) ->
                        level.mapMode(mode, grid.ext(k, grid.depth()).get(mode).andThen(contraction)));
    }

    static MultiresTensor slice(MultiresTensor tensor, Region region) {
        region.requireInside(tensor.shape());
        Grid grid = tensor.grid();
        int modes = region.shape().modes();
        // A mode that is cut to one index lies within one cell wherever it starts.
        if (IntStream.range(0, modes)
                .allMatch(mode -> region.start(mode) % grid.cellLength(0, mode) == 0
                        || region.shape().size(mode) == 1)) {
            return tensor.mapLevels(
                    Grid.of(region.shape(), grid.depth(), grid.batches()),
                    (k, level) -> level.slice(Expansion.cellsUnder(region, grid, k)));
        }
        return MultiresTensor.of(tensor.toBaseTensor().slice(region));
    }
}
