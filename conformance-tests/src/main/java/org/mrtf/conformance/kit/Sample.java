package org.mrtf.conformance.kit;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** The random inputs of one try of one law. */
record Sample(BaseFormat format, Generator generator, Shape shape, Random random) {
    interface Generator {
        BaseTensor generate(Shape shape, int rank, Random random);
    }

    BaseTensor tensor() {
        return tensor(shape);
    }

    BaseTensor tensor(Shape other) {
        return generator.generate(other, 1 + random.nextInt(3), random);
    }

    BaseFormat variant() {
        List<BaseFormat> variants = format.variants(shape);
        return variants.get(random.nextInt(variants.size()));
    }

    DenseTensor dense() {
        return DenseTensor.generate(shape, index -> random.nextGaussian());
    }

    double[] vector(int mode) {
        return DoubleStream.generate(random::nextGaussian)
                .limit(shape.size(mode))
                .toArray();
    }

    Region region() {
        Region region = Region.all(shape);
        for (int mode = 0; mode < shape.modes(); mode++) {
            int from = random.nextInt(shape.intSize(mode));
            region = region.withRange(mode, from, from + 1L + random.nextInt(shape.intSize(mode) - from));
        }
        return region;
    }

    /** A grid of depth 1 or 2, which is mostly ragged. Every other one has cosines in most modes. */
    Grid grid() {
        Grid blocks = Grid.of(
                shape, 1 + random.nextInt(2), random.ints(shape.modes(), 1, 4).toArray());
        return random.nextBoolean()
                ? blocks
                : blocks.withExt(random.ints(shape.modes(), 0, 4)
                        .mapToObj(draw -> draw == 0 ? ExtKind.BLOCK : ExtKind.COSINE)
                        .toArray(ExtKind[]::new));
    }

    /** A tensor with levels of low rank, of which some are empty. */
    MultiresTensor multires(Grid grid) {
        return MultiresTensor.of(
                grid,
                format,
                IntStream.rangeClosed(0, grid.depth())
                        .mapToObj(k -> random.nextInt(4) == 0
                                ? Optional.<BaseTensor>empty()
                                : Optional.of(generator.generate(grid.shape(k), 1 + random.nextInt(2), random)))
                        .toList());
    }

    /** A relative tolerance from loose to tight. */
    double tolerance() {
        return new double[] {0.5, 0.2, 0.05, 1e-3, 1e-7}[random.nextInt(5)];
    }
}
