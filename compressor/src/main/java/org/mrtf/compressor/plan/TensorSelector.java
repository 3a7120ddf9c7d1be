package org.mrtf.compressor.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.multires.MultiresTensor;

/**
 * Chooses the tensor for an array. Samples narrow the field to a few entrants, often to one. Where there are several,
 * each is coded once in full, and the one with the fewest bytes at the wanted error wins.
 */
final class TensorSelector {
    /** Up to this many values, close calls are settled by coding the whole array. */
    private static final int SMALL = 1 << 21;

    /** Not even smooth factors take fewer bytes for a number than this. */
    private static final double LEAST_BYTES_PER_NUMBER = 0.15;

    /** The shares of the error that truncation may take, and the one that is tried first. */
    private static final double[] SHARES = {0.15, 0.3, 0.45, 0.6, 0.75, 0.9};

    private static final int USUAL_SHARE = 2;
    private static final int MAX_VARIANTS = 12;

    private final Constraints constraints;
    private final DenseTensor array;
    private final LevelSplit split;

    /** The finest level, for which the format and the transforms are chosen. */
    private final DenseTensor values;

    private final Progress progress;
    private final ChosenTransforms transforms = new ChosenTransforms();
    private final boolean small;
    private double error;
    private double step;
    private @Nullable Candidate leader;
    private double leadingBytes;
    private int entered;

    TensorSelector(Constraints constraints, DenseTensor array, Progress progress) {
        this.constraints = constraints;
        this.array = array;
        this.split = new LevelSplit(array, constraints.givenGrid(array.shape()));
        this.values = split.finest();
        this.progress = progress;
        this.small = values.count() <= SMALL;
    }

    boolean wasLooserThan(double other) {
        return error > 1.05 * other;
    }

    Candidate winner(double wanted) {
        double root = Math.sqrt(values.count());
        error = wanted > 0 ? wanted : 1e-16 * Math.max(array.norm(), 1e-100);
        step = 2 * error / root;
        leader = null;
        List<BaseFormat> formats = constraints.formatsFor(values.shape());
        Optional<BaseFormat> bare = formats.get(0).withFactorsOn(values.shape(), Set.of());
        if (bare.isPresent()) {
            enterAroundCore(formats, bare.get());
        } else {
            enterBestVariants(formats);
        }
        // Extra levels seldom pay in bytes, and next to a core under wavelets hardly ever.
        boolean quick = values.count() <= SMALL / 8;
        if (bare.isPresent()
                ? constraints.asksForLevels() && quick
                : constraints.asksForLevels() || (constraints.depth() < 0 && quick)) {
            enter(constraints.rankPlanner(formats).withinError(values, SHARES[USUAL_SHARE + 2] * error));
        }
        progress.report(1);
        return Objects.requireNonNull(leader);
    }

    /** A format with a core holds the array itself if no mode has a factor, so the search starts from there. */
    private void enterAroundCore(List<BaseFormat> formats, BaseFormat bare) {
        Part core = asPart(bare, values);
        TransformSearch search = new TransformSearch(core, List.of());
        step = search.stepFor(error, step);
        List<AxisTransform> chosen = search.search(step);
        progress.report(0.3);

        List<BaseFormat> entrants = new ArrayList<>();
        // Crops of a very sparse array overstate its bytes manyfold, and with them what a factor saves.
        boolean bareEnters = search.isSparse();
        Set<Integer> excluded = new HashSet<>(search.boundAxes());
        excluded.addAll(small ? List.of() : search.spatialAxes());
        for (Set<Integer> modes : new FactorSearch(core, chosen, step).likelySets(excluded, small)) {
            if (modes.isEmpty()) {
                bareEnters = true;
            } else {
                bare.withFactorsOn(values.shape(), modes).ifPresent(entrants::add);
            }
        }
        progress.report(0.5);
        if (values.shape().modes() > 1 && search.boundAxes().size() < 2) {
            RankProbe probe = new RankProbe(values, SHARES[USUAL_SHARE + 2] * error);
            for (BaseFormat format : formats) {
                boolean known = entrants.stream()
                        .anyMatch(other -> other.id().equals(format.id())
                                && other.variant().equals(format.variant()));
                if (!known && LEAST_BYTES_PER_NUMBER * probe.numbers(format) < search.bytes()) {
                    entrants.add(format);
                }
            }
        }
        for (BaseFormat format : entrants) {
            enter(truncated(format, USUAL_SHARE));
        }
        if (bareEnters || entrants.isEmpty()) {
            transforms.put(core, chosen, step);
            Approximation<BaseTensor> finest = new Approximation<>(bare.fromParts(values.shape(), List.of(core)), 0);
            enter(split.withCoarseLevels(finest, bare, error), search.bias());
        }
    }

    private void enterBestVariants(List<BaseFormat> formats) {
        List<BaseFormat> variants = new ArrayList<>();
        for (BaseFormat format : formats) {
            List<BaseFormat> own = format.variants(values.shape());
            variants.addAll(own.subList(0, Math.min(own.size(), MAX_VARIANTS)));
        }
        BaseFormat best = variants.get(0);
        if (variants.size() > 1) {
            RankProbe probe = new RankProbe(values, SHARES[USUAL_SHARE + 1] * error);
            double[] numbers =
                    variants.stream().mapToDouble(probe::leastNumbers).toArray();
            for (int i = 1, least = 0; i < numbers.length; i++) {
                least = numbers[i] < numbers[least] ? i : least;
                best = variants.get(least);
            }
        }
        // A heuristic truncation is slow at high ranks and has no order among its terms, so it takes most of the error.
        boolean heuristic = best.optimality() == BaseFormat.Optimality.HEURISTIC;
        enter(truncated(best, heuristic ? USUAL_SHARE + 2 : USUAL_SHARE));
        if (small && !heuristic) {
            tuneShare(best);
        }
    }

    private void tuneShare(BaseFormat format) {
        for (int direction : new int[] {1, -1}) {
            int share = USUAL_SHARE + direction;
            while (share >= 0 && share < SHARES.length && enter(truncated(format, share))) {
                share += direction;
            }
            if (share != USUAL_SHARE + direction) {
                return;
            }
        }
    }

    private Approximation<MultiresTensor> truncated(BaseFormat format, int share) {
        Approximation<BaseTensor> found = format.approximate(values, Truncation.toTolerance(SHARES[share] * error));
        return split.withCoarseLevels(found, format, error);
    }

    private boolean enter(Approximation<MultiresTensor> tensor) {
        return enter(tensor, 1);
    }

    /** Returns whether the tensor takes the lead. The first is not coded before it has a rival. */
    private boolean enter(Approximation<MultiresTensor> tensor, double bias) {
        progress.report(1 - 0.5 * Math.pow(0.7, entered++));
        if (leader != null && Double.isNaN(leadingBytes)) {
            leadingBytes = bytesAtError(leader);
        }
        if (leader != null) {
            leader.releaseScratch();
        }
        Candidate candidate = new Candidate(tensor, step, transforms, bias);
        double bytes = leader == null ? Double.NaN : bytesAtError(candidate);
        if (leader != null && !(bytes < leadingBytes)) {
            return false;
        }
        leader = candidate;
        leadingBytes = bytes;
        step = candidate.stepFor(error);
        return true;
    }

    private double bytesAtError(Candidate candidate) {
        if (candidate.lost >= error) {
            return Double.MAX_VALUE * (1 - 0.5 * error / candidate.lost);
        }
        for (int trial = 1; ; trial++) {
            double own = candidate.stepFor(error);
            QuantizedTensor result =
                    candidate.at(own, tensor -> Measurement.of(Distance.between(array, expand(tensor))));
            candidate.calibrate(own, result.error());
            if (trial == 3 || Math.abs(result.error() / error - 1) < 0.08) {
                double excess = Math.log(Math.max(0.9, result.error() / error));
                double worth = Coefficients.bytesWorth(2 * (error * error - candidate.lost * candidate.lost), own);
                return (double) result.bytes() + excess * Math.min(worth, 3.0 * (double) result.bytes());
            }
        }
    }

    private static Part asPart(BaseFormat bare, DenseTensor values) {
        long[] ones = new long[values.shape().modes()];
        Arrays.fill(ones, 1);
        return bare.zero(Shape.of(ones)).parts().get(0).withValues(values);
    }

    /** Expands a tensor, without a copy if it is only a core. */
    static DenseTensor expand(MultiresTensor tensor) {
        Optional<BaseTensor> finest = tensor.levels().get(tensor.grid().depth());
        return tensor.grid().depth() == 0 && finest.isPresent() ? finest.get().toDense() : tensor.toDense();
    }
}
