package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Packing;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;

/** Every kind of target, on random shapes, types, scales, masks, packings, tilings and options. */
class PromiseProperties {
    @Property(tries = 150)
    void aPlannedFileKeepsItsPromise(@ForAll long seed) {
        Random random = new Random(seed);
        ArraySource source = randomArray(random);
        Target target = randomTarget(random, source);
        Compressor compressor = tiled(Compressor.to(target), random, source);
        boolean numbers = random.nextInt(5) == 0;
        check(numbers ? compressor.minimizing(Cost.NUMBERS) : compressor, target, source, "--ratio", !numbers);
    }

    @Property(tries = 80)
    void fixedOptionsKeepThePromiseOrSayWhatTheyReach(@ForAll long seed) {
        Random random = new Random(seed);
        ArraySource source = randomArray(random);
        Target target = random.nextInt(4) == 0 ? Target.rank(1 + random.nextInt(3)) : randomTarget(random, source);
        Compressor compressor = tiled(Compressor.to(target), random, source)
                .withEncoding(oneOf(random, Encoding.values()))
                .withFormat(randomFormat(random, source));
        check(random.nextBoolean() ? compressor.withDepth(random.nextInt(3)) : compressor, target, source, "--", true);
    }

    @Property(tries = 100)
    void rangesMasksAndPackingBySliceKeepThePromiseAtAnyGivenDepth(@ForAll long seed) {
        Random random = new Random(seed);
        ArraySource source = withConventions(randomArray(random), random);
        Target target = random.nextInt(8) == 0 ? Target.rank(2) : randomTarget(random, source);
        Compressor compressor = tiled(Compressor.to(target), random, source);
        check(
                random.nextInt(3) == 0 ? compressor.withDepth(1 + random.nextInt(3)) : compressor,
                target,
                source,
                "--ratio",
                true);
    }

    @Property(tries = 60)
    void relativeBoundsKeptZerosAndSlicesHold(@ForAll long seed) {
        Random random = new Random(seed);
        ArraySource plain = withZerosAndDecades(randomArray(random), random);
        ArraySource source = random.nextInt(3) == 0 ? withConventions(plain, random) : plain;
        Target target = randomTarget(random, source);
        if (target.kind() == Target.Kind.RATIO || random.nextInt(5) == 0) {
            target = Target.maxRelativeError(
                    0.999 * Math.pow(10, -random.nextDouble() * (random.nextInt(5) == 0 ? 17 : 3)));
        } else if (target.kind() != Target.Kind.MAX_ERROR && random.nextInt(3) > 0) {
            target = target.perSlice(random.nextInt(source.info().shape().modes()));
        }
        target = target.equals(target.alone()) || random.nextBoolean() ? target.keepingZeros() : target;
        Compressor compressor = tiled(Compressor.to(target), random, source);
        check(random.nextInt(6) == 0 ? compressor.withDepth(1) : compressor, target, source, "--ratio", true);
    }

    /** The array with its cells scaled down over many decades, and some runs of them set to what is physically 0. */
    private static ArraySource withZerosAndDecades(ArraySource plain, Random random) {
        TypedArray array = plain.readAll();
        ArrayInfo info =
                plain.info().isPacked() && random.nextBoolean() ? plain.info().withPacking(0.25, -3) : plain.info();
        double decades = random.nextBoolean() ? 0 : random.nextInt(info.type().isFloat() ? 60 : 4);
        double threshold = 1.5 * random.nextDouble() - 1;
        for (int i = 0; i < array.count(); i++) {
            if (Double.isFinite(array.get(i)) && !info.fillBits().contains(array.bits(i))) {
                array.set(
                        i,
                        Math.sin(0.1 * i) < threshold
                                ? -info.offset() / info.scale()
                                : array.get(i) * Math.pow(10, -decades * i / array.count()));
            }
        }
        return ArraySource.of(array, info);
    }

    private static ArraySource withConventions(ArraySource plain, Random random) {
        TypedArray array = plain.readAll();
        ArrayInfo info = plain.info();
        double[] ends = random.ints(2, 0, array.count())
                .mapToDouble(array::get)
                .sorted()
                .toArray();
        if (random.nextBoolean() && !Double.isNaN(ends[1])) {
            info = info.withValidRange(ValidRange.of(info.type(), ends[0], ends[1]));
        }
        if (random.nextBoolean() && info.type() != ValueType.FLOAT64) {
            int mode = random.nextInt(info.shape().modes());
            long size = info.shape().size(mode);
            double[] scales = random.doubles(size, -3, 3).toArray();
            info = info.withPacking(
                    Packing.along(mode, scales, random.doubles(size, -50, 50).toArray()));
        }
        if (random.nextBoolean()) {
            TypedArray mask = TypedArray.zeros(info.shape(), ValueType.BOOL);
            random.ints(array.count() / 5, 0, array.count()).forEach(cell -> mask.set(cell, 1));
            return ArraySource.of(array.withMask(mask), info.withMask(true));
        }
        return ArraySource.of(array, info);
    }

    private static <T> T oneOf(Random random, T[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String randomFormat(Random random, ArraySource source) {
        Shape shape = source.info().shape();
        // The ranks that a tight target asks of CP take too long to find for all but the smallest arrays.
        String third = shape.modes() == 2 ? "lowrank" : shape.count() <= 200 ? "cp" : "tucker";
        return List.of("tt", "tucker", third).get(random.nextInt(3));
    }

    private static void check(
            Compressor compressor, Target target, ArraySource source, String mayRefuse, boolean keepsRange) {
        try (ScratchFolder scratch = new ScratchFolder()) {
            MrtfFile file;
            try {
                file = scratch.compressed(compressor, source);
            } catch (MrtfException refusal) {
                assertThat(refusal).hasMessageStartingWith(mayRefuse).hasMessageContaining("cannot be reached");
                assertThat(scratch.files()).isEmpty();
                return;
            }
            Promise.assertKept(target, source, file);
            if (keepsRange && target.kind() != Target.Kind.RANK) {
                Promise.assertWithinRange(source, file);
            }
            file.verifyAgainst(source, Progress.NONE);
        }
    }

    private static Compressor tiled(Compressor compressor, Random random, ArraySource source) {
        long[] sizes = source.info().shape().sizes();
        for (int cut = random.nextInt(3); cut > 0; cut--) {
            int mode = random.nextInt(sizes.length);
            sizes[mode] = sizes[mode] / (2 + random.nextInt(2)) + 1;
        }
        return compressor.withTile(sizes).withEffort(oneOf(random, Effort.values()));
    }

    private static ArraySource randomArray(Random random) {
        int modes = 1 + random.nextInt(4);
        Shape shape = Shape.of(
                random.ints(modes, 1, new int[] {2000, 60, 17, 9}[modes - 1]).toArray());
        ValueType type = oneOf(random, ValueType.values());
        double lowest = !type.isFloat() ? 1 : type == ValueType.FLOAT64 ? 1e-320 : 1 / type.max();
        double scale = Math.exp(Math.log(lowest) + random.nextDouble() * (Math.log(type.max()) - Math.log(lowest)));
        double centre = type.min() == 0 ? scale * 0.7 : 0;
        double[] values = SampleArrays.waves(shape, Math.pow(10, -random.nextInt(6)), random.nextLong())
                .toArray();
        Arrays.setAll(values, i -> Math.max(type.min(), Math.min(type.max(), centre + scale * values[i])));
        TypedArray array = TypedArray.of(DenseTensor.wrap(shape, values), type);
        ArrayInfo info = ArrayInfo.of(shape, type);
        if (!type.isFloat() && random.nextInt(3) == 0) {
            info = info.withPacking(random.nextBoolean() ? 0.01 : -3, 273.15);
        }
        if (random.nextBoolean()) {
            double fill = type.isFloat() ? -9999 : random.nextBoolean() ? type.min() : 1;
            double[] gaps =
                    type.isFloat() ? new double[] {Double.NaN, Double.NEGATIVE_INFINITY, fill} : new double[] {fill};
            info = info.withFillValues(fill);
            double share = random.nextInt(8) == 0 ? 1 : 0.3 * random.nextDouble();
            for (int i = 0; i < array.count(); i++) {
                if (random.nextDouble() < share) {
                    array.set(i, gaps[random.nextInt(gaps.length)]);
                }
            }
        }
        return ArraySource.of(array, info);
    }

    private static Target randomTarget(Random random, ArraySource source) {
        double relative =
                random.nextInt(12) == 0 ? 0 : Math.pow(10, -random.nextDouble() * (random.nextInt(4) == 0 ? 17 : 3));
        double typical = Arrays.stream(source.readAll().toDense().toArray())
                .filter(value -> Double.isFinite(value) && Math.abs(value + 9999) > 2)
                .map(Math::abs)
                .findFirst()
                .orElse(1);
        double absolute = relative * typical * Math.abs(source.info().packing().scale(0));
        return switch (random.nextInt(6)) {
            case 0 -> Target.error(relative);
            case 1 -> Target.psnr(10 + 100 * random.nextDouble());
            case 2 -> Target.rmse(absolute);
            case 3 -> Target.maxError(absolute);
            case 4 -> Target.nrmse(2 * relative);
            default -> Target.ratio(1 + 9 * random.nextDouble());
        };
    }
}
