package org.mrtf.multires;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.multires.solve.Objective;

/**
 * Chooses a mode's kind of ext: cosines, unless blocks come clearly closer to a sample of the fibres along it. Whole
 * fibres are compared, since the seams of a sample that is pieced together would favour blocks.
 */
final class ExtChoice {
    private static final long SEED = 1;

    /** The fibres that all modes share, and the values at which a mode's sample ends sooner. */
    private static final int FIBRES = 768;

    private static final int SAMPLE_VALUES = 1 << 18;
    private static final int FEWEST_FIBRES = 2;
    private static final int LEVELS_COMPARED = 3;

    /**
     * Blocks must miss less than this share of what cosines miss. Fine detail that neither kind holds makes a tie, and the
     * edges of blocks then still cost ranks.
     */
    private static final double BLOCKS_WIN = 0.85;

    private ExtChoice() {}

    /** The grid with the given kinds, and a choice for each {@link ExtKind#AUTO} among them. */
    static Grid resolve(Grid grid, List<ExtKind> asked, Function<Region, DenseTensor> values) {
        List<ExtKind> kinds = ExtKind.perMode(grid.shape(), asked);
        return grid.withExt(IntStream.range(0, kinds.size())
                .mapToObj(mode -> kinds.get(mode) == ExtKind.AUTO ? choose(grid, mode, values) : kinds.get(mode))
                .toArray(ExtKind[]::new));
    }

    private static ExtKind choose(Grid grid, int mode, Function<Region, DenseTensor> values) {
        if (grid.depth() == 0 || grid.batch(mode) == 1 || grid.shape().size(mode) <= grid.batch(mode)) {
            return ExtKind.BLOCK;
        }
        DenseTensor fibres = fibres(grid.shape(), mode, values);
        Grid along = Grid.of(fibres.shape(), Math.min(grid.depth(), LEVELS_COMPARED), 1, grid.batch(mode));
        return loss(fibres, along.withExt(ExtKind.COSINE)) * BLOCKS_WIN < loss(fibres, along)
                ? ExtKind.COSINE
                : ExtKind.BLOCK;
    }

    /** A matrix with a random fibre in each row. */
    private static DenseTensor fibres(Shape shape, int mode, Function<Region, DenseTensor> values) {
        int size = DenseTensor.countOf(Shape.of(shape.size(mode)));
        int count = Math.max(FEWEST_FIBRES, Math.min(FIBRES / shape.modes(), SAMPLE_VALUES / size));
        long[] ones = new long[shape.modes()];
        Arrays.fill(ones, 1);
        Shape fibre = Shape.of(ones).withSize(mode, size);
        SplittableRandom random = new SplittableRandom(SEED);
        double[] rows = new double[DenseTensor.countOf(Shape.of(count, size))];
        for (int row = 0; row < count; row++) {
            long[] start = Arrays.stream(shape.sizes()).map(random::nextLong).toArray();
            start[mode] = 0;
            values.apply(Region.of(start, fibre)).values().get(0, rows, row * size, size);
        }
        return DenseTensor.wrap(Shape.of(count, size), rows);
    }

    /** The geometric mean of what the coarse levels miss, in which every level has an equal say. */
    private static double loss(DenseTensor fibres, Grid grid) {
        int finest = grid.depth();
        double noise = Objective.NOISE * fibres.norm();
        return Math.exp(IntStream.range(0, finest)
                .mapToObj(k -> fibres.mapAxis(1, grid.ave(finest, k).get(1))
                        .mapAxis(1, grid.ext(k, finest).get(1)))
                .mapToDouble(nearest ->
                        Math.log(Math.max(noise, nearest.subtract(fibres).norm())))
                .average()
                .orElseThrow());
    }
}
