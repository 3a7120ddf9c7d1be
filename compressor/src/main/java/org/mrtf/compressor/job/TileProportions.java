package org.mrtf.compressor.job;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.TileEncoder;
import org.mrtf.compressor.tile.TileShapes;
import org.mrtf.compressor.tile.TileValues;

/**
 * Finds the modes along which tiles should be long. What stays the same along a mode is stored anew on each side of a
 * cut, so a cut costs about the bits of the mean along its mode: a whole background between two frames of a video, and
 * little between two rows.
 */
final class TileProportions {
    private static final int SAMPLES = 3;
    private static final long SAMPLE_VALUES = 1 << 18;

    /** Cuts are compared in a small file, where they weigh most. */
    private static final double BITS_PER_VALUE = 0.05;

    /** A cut must cost this many times the others', so that similar arrays get the same tiles, which arithmetic prefers. */
    private static final double COSTLY_CUT = 2.5;

    /** Longer tiles would save more, but make a single slice slow to read. */
    private static final int LONGER = 4;

    private final Shape box;
    private final List<TileEncoder> samples;

    /** Reads a few small boxes along the array's diagonal. */
    TileProportions(ArraySource array, Settings settings) {
        Shape shape = array.info().shape();
        Shape sampled = TileShapes.atMost(shape, SAMPLE_VALUES);
        RegionInfo whole = RegionInfo.of(array.info());
        this.box = sampled;
        this.samples = IntStream.rangeClosed(1, SAMPLES)
                .mapToObj(i -> {
                    Region region = placed(sampled, shape, i / (SAMPLES + 1.0));
                    return new TileEncoder(
                            TileValues.of(array.read(region), whole.slice(region)), settings, Progress.NONE);
                })
                .toList();
    }

    private static Region placed(Shape box, Shape array, double share) {
        long[] start = new long[box.modes()];
        Arrays.setAll(start, mode -> (long) (share * (double) (array.size(mode) - box.size(mode))));
        return Region.of(start, box);
    }

    /** The proportions that a tile's sides should have. */
    int[] proportions() {
        double bits = BITS_PER_VALUE * SAMPLES * (double) box.count();
        double logStep = spectrum(box, Function.identity()).logStepForBits(bits);
        int[] modes = IntStream.range(0, box.modes())
                .filter(mode -> box.size(mode) > 1)
                .toArray();
        double[] logCosts = Arrays.stream(modes)
                .mapToDouble(mode -> Math.log(bitsPerCell(mode, logStep)))
                .toArray();
        double total = Arrays.stream(logCosts).sum();
        int[] proportions = IntStream.generate(() -> 1).limit(box.modes()).toArray();
        for (int i = 0; modes.length > 1 && i < modes.length; i++) {
            double others = (total - logCosts[i]) / (modes.length - 1);
            proportions[modes[i]] = logCosts[i] - others > Math.log(COSTLY_CUT) ? LONGER : 1;
        }
        return proportions;
    }

    private double bitsPerCell(int mode, double logStep) {
        Shape cut = box.withSize(mode, 1);
        return (1 + spectrum(cut, values -> constantPart(values, mode)).bits(logStep)) / (double) cut.count();
    }

    private HaarSpectrum spectrum(Shape shape, Function<double[], double[]> taken) {
        return HaarSpectrum.sum(samples.stream()
                .map(sample -> HaarSpectrum.of(taken.apply(sample.filledValues()), shape, sample.exponent()))
                .toList());
    }

    /** The coefficients of a constant of norm 1 along a mode. */
    private double[] constantPart(double[] values, int mode) {
        int size = box.intSize(mode);
        int inner = (int) box.count(mode + 1, box.modes());
        double[] sums = new double[values.length / size];
        double weight = 1 / Math.sqrt(size);
        for (int i = 0; i < values.length; i++) {
            sums[i / (size * inner) * inner + i % inner] += weight * values[i];
        }
        return sums;
    }
}
