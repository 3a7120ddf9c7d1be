package org.mrtf.cli.commands;

import java.util.SplittableRandom;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/**
 * A cube of clouds with fine ripples. The clouds are random values on lattices that each have half the spacing of the
 * last and a weaker amplitude, interpolated linearly; like turbulence or terrain, they have no low rank.
 */
public final class DemoSample {
    private static final double DECAY = 0.45;
    private static final long SEED = 2019;

    private DemoSample() {}

    /** The side must be a power of two. */
    public static TypedArray of(int side) {
        SplittableRandom random = new SplittableRandom(SEED);
        int size = 4;
        DenseTensor field = noise(size, 1, random);
        for (double amplitude = DECAY; size < side; amplitude *= DECAY) {
            size *= 2;
            field = doubled(field).add(noise(size, amplitude, random));
        }
        return TypedArray.of(field.add(DenseTensor.generate(field.shape(), DemoSample::ripples)), ValueType.FLOAT32);
    }

    private static double ripples(int[] at) {
        return 0.35 * Math.sin(1.1 * at[0]) * Math.sin(1.7 * at[1]) * Math.sin(1.4 * at[2])
                + 0.35 * Math.cos(1.9 * at[0]) * Math.cos(1.2 * at[1]) * Math.cos(1.6 * at[2]);
    }

    private static DenseTensor noise(int size, double amplitude, SplittableRandom random) {
        return DenseTensor.generate(Shape.of(size, size, size), index -> amplitude * random.nextDouble(-1, 1));
    }

    private static DenseTensor doubled(DenseTensor coarse) {
        DenseTensor field = coarse;
        for (int mode = 0; mode < 3; mode++) {
            field = doubled(field, mode);
        }
        return field;
    }

    private static DenseTensor doubled(DenseTensor coarse, int mode) {
        Shape shape = coarse.shape();
        int size = shape.intSize(mode);
        int inner = (int) shape.count(mode + 1, shape.modes());
        double[] from = coarse.toArray();
        double[] to = new double[2 * from.length];
        for (int row = 0; row < to.length / inner; row++) {
            int cell = row / 2;
            int along = cell % size;
            int neighbour = cell - along + Math.floorMod(along + (row % 2 == 0 ? -1 : 1), size);
            for (int i = 0; i < inner; i++) {
                to[row * inner + i] = 0.75 * from[cell * inner + i] + 0.25 * from[neighbour * inner + i];
            }
        }
        return DenseTensor.wrap(shape.withSize(mode, 2L * size), to);
    }
}
