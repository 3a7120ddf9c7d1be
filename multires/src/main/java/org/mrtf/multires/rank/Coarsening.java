package org.mrtf.multires.rank;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;
import org.mrtf.multires.solve.Iterate;

/**
 * What a coarse grid saves in each mode. A mode at the end of a train has few numbers, for example, and its coarse levels
 * gain more from having every index than they lose.
 */
final class Coarsening {
    /** A mode that saves less than this share of the numbers gets batch size 1. */
    private static final double LEAST_SAVING = 0.05;

    /** The same for a mode of blocks, which lose more of the array by being coarse than cosines do. */
    private static final double LEAST_SAVING_OF_BLOCKS = 0.1;

    private Coarsening() {}

    /** The numbers that a tensor would have with the same ranks on another shape. */
    static double numbersOn(BaseTensor tensor, Shape shape) {
        Shape own = tensor.shape();
        return tensor.parts().stream()
                .mapToDouble(part -> part.roles().stream()
                        .filter(role -> role != Part.RANK)
                        .mapToDouble(mode -> (double) shape.size(mode) / (double) own.size(mode))
                        .reduce(part.values().count(), (count, factor) -> count * factor))
                .sum();
    }

    /**
     * The iterate's grid with batch size 1 in the modes that save little. The mode that saves most is always kept.
     *
     * @param finalNumbers the numbers that the iterate will grow to; one mode's saving grows as their square root
     */
    static Grid whereItPays(Iterate iterate, double finalNumbers) {
        Grid grid = iterate.objective().grid();
        double[] savings = IntStream.range(0, grid.shape().modes())
                .mapToDouble(mode -> saving(iterate, mode))
                .toArray();
        double numbers = Math.sqrt((double) iterate.numbers() * finalNumbers);
        double most = Arrays.stream(savings).max().orElseThrow();
        int[] batch = IntStream.range(0, savings.length)
                .map(mode -> savings[mode] < Math.min(most, leastSaving(grid, mode) * numbers) ? 1 : grid.batch(mode))
                .toArray();
        return Grid.of(grid.shape(), grid.depth(), batch)
                .withExt(grid.extKinds().toArray(ExtKind[]::new));
    }

    private static double leastSaving(Grid grid, int mode) {
        return grid.extKinds().get(mode) == ExtKind.BLOCK ? LEAST_SAVING_OF_BLOCKS : LEAST_SAVING;
    }

    private static double saving(Iterate iterate, int mode) {
        long size = iterate.objective().grid().shape().size(mode);
        return iterate.present().stream()
                .map(level -> level.tensor())
                .mapToDouble(level -> numbersOn(level, level.shape().withSize(mode, size)) - (double) level.numbers())
                .sum();
    }
}
