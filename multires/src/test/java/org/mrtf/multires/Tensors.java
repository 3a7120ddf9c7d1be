package org.mrtf.multires;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;

/** Small constructions that the tests share. */
final class Tensors {
    static final BaseFormat LOWRANK = BaseFormats.installed().get("lowrank");
    static final BaseFormat TT = BaseFormats.installed().get("tt");
    static final BaseFormat CP = BaseFormats.installed().get("cp");

    private Tensors() {}

    static List<Ranks> ranks(int... perLevel) {
        return Arrays.stream(perLevel).mapToObj(Ranks::of).toList();
    }

    static DenseTensor gaussian(Shape shape, Random random) {
        return DenseTensor.generate(shape, index -> random.nextGaussian());
    }

    static BaseTensor train(Shape shape, int rank, Random random) {
        int last = shape.modes() - 1;
        return TT.fromParts(
                shape,
                IntStream.rangeClosed(0, last)
                        .mapToObj(k -> Part.of(
                                "core_" + k,
                                gaussian(Shape.of(k == 0 ? 1 : rank, shape.size(k), k == last ? 1 : rank), random),
                                Part.RANK,
                                k,
                                Part.RANK))
                        .toList());
    }

    /** Random trains of norm 1 after ext, on the levels that have a rank. */
    static MultiresTensor multiscale(Grid grid, Random random, int... ranks) {
        MultiresTensor raw = MultiresTensor.of(
                grid,
                TT,
                IntStream.range(0, ranks.length)
                        .mapToObj(k -> ranks[k] == 0
                                ? Optional.<BaseTensor>empty()
                                : Optional.of(train(grid.shape(k), ranks[k], random)))
                        .toList());
        double[] norms = raw.levelNorms();
        return raw.mapLevels(grid, (k, level) -> level.scale(1 / norms[k]));
    }

    static double relativeError(MultiresTensor approximation, DenseTensor exact) {
        return approximation.toDense().subtract(exact).norm() / exact.norm();
    }
}
