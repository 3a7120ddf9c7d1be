package org.mrtf.compressor.job;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.MrtfException;
import org.mrtf.codec.ErrorsReached;
import org.mrtf.codec.Header;
import org.mrtf.codec.MrtfWriter;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.measure.ErrorMetrics;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.tile.Allowance;

/**
 * Shares a target among the tiles. The total is least when a byte buys the same drop in squared error in every tile,
 * which is when all use one quantiser step. So each tile gets the error, or the bytes, that its spectrum predicts at the
 * one step that meets the target.
 */
final class TargetSharing {
    /** Covers the rounding in a sum of squares, ours or that of whoever checks the promise. */
    private static final double MARGIN = 1 - 1e-9;

    private TargetSharing() {}

    static List<Allowance> share(Target target, Header header, List<TileSurvey> surveys, long reservedBytes) {
        if (target.kind() == Target.Kind.RATIO) {
            return shareBytes(target, header, surveys, reservedBytes);
        }
        Statistics whole = Statistics.EMPTY;
        for (TileSurvey survey : surveys) {
            whole = whole.plus(survey.statistics);
        }
        RegionInfo array = RegionInfo.of(header.info());
        OptionalInt sliceMode = header.target().orElseThrow().sliceMode();
        return sliceMode.isPresent()
                ? shareBySlice(target, array, header.tiling(), sliceMode.getAsInt(), surveys, whole)
                : shareError(totalError(target, array, whole).times(MARGIN), surveys);
    }

    /** Every tile keeps to the root mean square error that a whole slice may have, in its own part of that slice. */
    private static List<Allowance> shareBySlice(
            Target target, RegionInfo array, Tiling tiling, int mode, List<TileSurvey> surveys, Statistics whole) {
        Statistics[] slices = new Statistics[tiling.shape().intSize(mode)];
        Arrays.fill(slices, Statistics.EMPTY);
        for (int tile = 0; tile < surveys.size(); tile++) {
            int index = (int) tiling.region(tile).start(mode);
            for (Statistics part : surveys.get(tile).slices) {
                slices[index] = slices[index].plus(part);
                index++;
            }
        }
        // No slice may be worse than the array's standard deviation, so that the whole is no worse than its mean.
        double most = rmse(whole.spread().norm().dividedBy(array.errorUnit()), whole);
        List<Double> rmse = Arrays.stream(slices)
                .map(slice -> Math.min(most, rmse(totalError(target, array, slice), slice)))
                .toList();
        return IntStream.range(0, surveys.size())
                .mapToObj(tiling::region)
                .<Allowance>map(box -> new Allowance.PerSlice(
                        mode, List.copyOf(rmse.subList((int) box.start(mode), (int) box.end(mode)))))
                .toList();
    }

    private static double rmse(Norm error, Statistics cells) {
        double rmse = error.times(MARGIN)
                .dividedBy(Math.sqrt((double) Math.max(1, cells.count())))
                .value();
        // A subnormal number may have been rounded up by more than the margin.
        return rmse < Double.MIN_NORMAL ? 0 : Math.min(rmse, Double.MAX_VALUE / 4);
    }

    private static Norm totalError(Target target, RegionInfo array, Statistics whole) {
        double root = Math.sqrt((double) whole.cells());
        double scale = array.errorUnit();
        return switch (target.kind()) {
            case PSNR -> whole.peak(array).times(root).times(Math.pow(10, -target.value() / 20));
            case RMSE -> Norm.of(target.value()).times(root).dividedBy(scale);
            case NRMSE -> whole.spread().norm().times(target.value()).dividedBy(scale);
            default -> whole.norm().times(target.value()).dividedBy(scale);
        };
    }

    private static List<Allowance> shareError(Norm total, List<TileSurvey> surveys) {
        // Aiming a little low, and then scaling up, lets a tile that is dropped whole fit its share for certain.
        double logTotal = total.log10() / Math.log10(2) - 1e-4;
        double logStep = whole(surveys).logStepForError(logTotal);
        return Arrays.stream(shares(surveys, survey -> survey.spectrum.squaredError(logStep)))
                .<Allowance>mapToObj(share -> new Allowance.Total(total.times(Math.sqrt(share))))
                .toList();
    }

    private static List<Allowance> shareBytes(
            Target target, Header header, List<TileSurvey> surveys, long reservedBytes) {
        ArrayInfo info = header.info();
        double original = (double) info.shape().count() * info.type().bytes();
        long total = (long) Math.min(original / target.value(), 0x1p60) - reservedBytes;
        long[] least = surveys.stream().mapToLong(survey -> survey.leastBytes).toArray();
        ErrorsReached errors = ErrorsReached.NONE.withRelativeError(1);
        long smallest = MrtfWriter.fileSize(header, errors, least);
        if (total < smallest) {
            throw new MrtfException("--ratio " + ErrorMetrics.brief(target.value())
                    + " cannot be reached: the smallest file takes " + smallest + " bytes; give a ratio of at most "
                    + ErrorMetrics.brief(0.999 * original / (double) smallest));
        }
        // The offsets in the index are longest if the first tile takes all the room.
        least[0] += total - smallest;
        long spare = Math.max(0, 2 * total - smallest - MrtfWriter.fileSize(header, errors, least));
        double logStep = whole(surveys).logStepForBits(8.0 * (double) spare);
        double[] shares = shares(surveys, survey -> survey.spectrum.bits(logStep));
        return IntStream.range(0, shares.length)
                .<Allowance>mapToObj(tile ->
                        new Allowance.Size(surveys.get(tile).leastBytes + (long) (shares[tile] * (double) spare)))
                .toList();
    }

    private static HaarSpectrum whole(List<TileSurvey> surveys) {
        return HaarSpectrum.sum(surveys.stream().map(survey -> survey.spectrum).toList());
    }

    private static double[] shares(List<TileSurvey> surveys, ToDoubleFunction<TileSurvey> weight) {
        double total = surveys.stream().mapToDouble(weight).sum();
        return surveys.stream()
                .mapToDouble(survey -> total > 0 ? weight.applyAsDouble(survey) / total : 1.0 / surveys.size())
                .toArray();
    }
}
