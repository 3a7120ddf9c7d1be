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
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.SearchBounds;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.multires.MultiresTensor;

/**
 * Chooses the tensor for an array. Samples narrow the choice to a few candidates, often to one. Where there are several,
 * each is coded once in full, and the one with the fewest bytes at the wanted error is taken.
 */
final class TensorSelector {

    /** The fewest bytes that a quantised number takes, even in a smooth factor. */
    private static final double LEAST_BYTES_PER_NUMBER = 0.15;

    /** The shares of the error that truncation may take, and the one that is tried first. */
    private static final double[] SHARES = {0.15, 0.3, 0.45, 0.6, 0.75, 0.9};

    private static final int USUAL_SHARE = 2;
    private static final int MAX_VARIANTS = 12;

    /** The fewest bits for each value that corrections take beside a tensor of the usual accuracy. */
    private static final double CORRECTION_BITS = 0.15;

    private final Settings settings;
    private final SearchBounds bounds;
    private final PlannedValues planned;
    private final DenseTensor array;
    private final LevelSplit split;

    /** The finest level, for which the format and the transforms are chosen. */
    private final DenseTensor values;

    private final Progress progress;
    private final ChosenTransforms transforms;
    private double error;
    private double step;
    private @Nullable TransformSearch arraySearch;
    private @Nullable List<Set<Integer>> factorSets;
    private @Nullable Candidate best;
    private double bestBytes;
    private int considered;

    TensorSelector(Settings settings, PlannedValues planned, Progress progress) {
        this.planned = planned;
        this.array = planned.tensor;
        this.settings = settings;
        this.bounds = settings.bounds(array.count());
        this.transforms = new ChosenTransforms(settings.policy());

        this.split = new LevelSplit(array, settings.withExt(settings.givenGrid(array.shape()), array));
        this.values = split.finest();
        this.progress = progress;
    }

    /** Whether the last selection was made for a clearly larger error. */
    boolean wasLooserThan(double other) {
        return error > 1.05 * other;
    }

    private void aimAt(double wanted) {
        if (wanted != error || wanted == 0) {
            error = wanted > 0 ? wanted : 1e-16 * Math.max(array.norm(), 1e-100);
            step = 2 * error / Math.sqrt(values.count());
            arraySearch = null;
            factorSets = null;
        }
    }

    Candidate select(double wanted) {
        aimAt(wanted);
        best = null;
        List<BaseFormat> formats = settings.candidates(values.shape());
        Optional<BaseFormat> bare = formats.get(0).withFactorsOn(values.shape(), Set.of());
        if (bare.isPresent()) {
            considerFactors(formats, bare.get());
        } else {
            considerVariants(formats);
        }
        // Extra levels seldom pay in bytes, and next to a core under wavelets hardly ever.
        boolean depthOpen = !settings.has(Option.DEPTH);
        boolean asked = settings.has(Option.BATCH);
        if (depthOpen && (bare.isPresent() ? asked && bounds.triesLevels() : asked || bounds.triesLevels())) {
            consider(settings.rankPlanner(formats).withinError(values, SHARES[USUAL_SHARE + 2] * error));
        }
        progress.report(1);
        return Objects.requireNonNull(best);
    }

    /** A format with a core holds the array itself if no mode has a factor, so the search starts from there. */
    private void considerFactors(List<BaseFormat> formats, BaseFormat bare) {
        Part core = asPart(bare, values);
        TransformSearch search = searchOfArray(core);
        List<AxisTransform> chosen = search.transforms();
        progress.report(0.3);

        List<BaseFormat> shortlist = new ArrayList<>();
        // Crops of a very sparse array overstate its bytes manyfold, and with them what a factor saves.
        boolean triesBare = search.isSparse();
        for (Set<Integer> modes : factorSets(core)) {
            if (modes.isEmpty()) {
                triesBare = true;
            } else {
                bare.withFactorsOn(values.shape(), modes).ifPresent(shortlist::add);
            }
        }
        progress.report(0.5);
        if (bounds.latticeValues() > 0
                && values.shape().modes() > 1
                && search.coupledAxes().size() < 2) {
            RankProbe probe = new RankProbe(values, SHARES[USUAL_SHARE + 2] * error, bounds);
            for (BaseFormat format : formats) {
                boolean known = shortlist.stream()
                        .anyMatch(other -> other.id().equals(format.id())
                                && other.variant().equals(format.variant()));
                if (!known && LEAST_BYTES_PER_NUMBER * probe.numbers(format) < search.bytes()) {
                    shortlist.add(format);
                }
            }
        }
        for (BaseFormat format : shortlist) {
            consider(truncated(format, USUAL_SHARE));
        }
        if (triesBare || shortlist.isEmpty()) {
            transforms.put(core, chosen, step);
            if (shortlist.isEmpty() && !settings.has(Option.BATCH)) {
                // The only candidate loses nothing by truncation, so it is never compared or selected anew.
                transforms.release(planned);
            }
            Approximation<BaseTensor> finest = new Approximation<>(bare.fromParts(values.shape(), List.of(core)), 0);
            consider(split.withCoarseLevels(finest, bare, error), search.bias());
        }
    }

    /** The search for the transforms of the array itself, which is made once for an error. */
    private TransformSearch searchOfArray(Part core) {
        if (arraySearch == null) {
            TransformSearch search = new TransformSearch(core, List.of(), bounds);
            step = search.stepFor(error, step);
            var unused = search.search(step);
            arraySearch = search;
        }
        return arraySearch;
    }

    private List<Set<Integer>> factorSets(Part core) {
        if (factorSets == null) {
            TransformSearch search = searchOfArray(core);
            // Samples say little of a sparse array, and one that is also small is quick to code in full.
            boolean closeCalls =
                    bounds.codesCloseCalls() || (search.isSparse() && values.count() <= bounds.confirmedValues());
            Set<Integer> excluded =
                    new HashSet<>(closeCalls && !bounds.codesCloseCalls() ? Set.of() : search.coupledAxes());
            excluded.addAll(closeCalls ? List.of() : search.spatialAxes());
            factorSets = new FactorSearch(core, search.transforms(), step, bounds).likelySets(excluded, closeCalls);
        }
        return factorSets;
    }

    /**
     * Whether a direct tile within a bound is clearly smaller, on the sample, than a tensor with this error and its
     * corrections. Samples do not tell the bytes of a tensor with factors, so against one it never is.
     */
    boolean losesToDirect(double wanted, double bound) {
        Optional<BaseFormat> bare = settings.candidates(values.shape()).get(0).withFactorsOn(values.shape(), Set.of());
        if (bare.isEmpty()) {
            return false;
        }
        aimAt(wanted);
        Part core = asPart(bare.get(), values);
        TransformSearch search = searchOfArray(core);
        double tensorBytes = search.bytes() + CORRECTION_BITS / 8 * values.count();
        return search.sample().directBytes(bound) < tensorBytes
                && factorSets(core).equals(List.of(Set.of()));
    }

    private void considerVariants(List<BaseFormat> formats) {
        List<BaseFormat> variants = new ArrayList<>();
        for (BaseFormat format : formats) {
            List<BaseFormat> own = format.variants(values.shape());
            variants.addAll(own.subList(0, Math.min(own.size(), MAX_VARIANTS)));
        }
        BaseFormat likeliest = variants.get(0);
        if (variants.size() > 1) {
            RankProbe probe = new RankProbe(values, SHARES[USUAL_SHARE + 1] * error, bounds);
            double[] numbers =
                    variants.stream().mapToDouble(probe::leastNumbers).toArray();
            for (int i = 1, least = 0; i < numbers.length; i++) {
                least = numbers[i] < numbers[least] ? i : least;
                likeliest = variants.get(least);
            }
        }
        // A heuristic truncation is slow at high ranks and has no order among its terms, so it takes most of the error.
        boolean heuristic = likeliest.optimality() == BaseFormat.Optimality.HEURISTIC;
        consider(truncated(likeliest, heuristic ? USUAL_SHARE + 2 : USUAL_SHARE));
        if (bounds.codesCloseCalls() && !heuristic) {
            tuneShare(likeliest);
        }
    }

    private void tuneShare(BaseFormat format) {
        for (int direction : new int[] {1, -1}) {
            int share = USUAL_SHARE + direction;
            while (share >= 0 && share < SHARES.length && consider(truncated(format, share))) {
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

    private boolean consider(Approximation<MultiresTensor> tensor) {
        return consider(tensor, 1);
    }

    /** Returns whether the tensor is the best so far. The first is not coded until there is a second to compare. */
    private boolean consider(Approximation<MultiresTensor> tensor, double bias) {
        progress.report(1 - 0.5 * Math.pow(0.7, considered++));
        if (best != null && Double.isNaN(bestBytes)) {
            bestBytes = bytesAtError(best);
        }
        if (best != null) {
            best.releaseScratch();
        }
        Candidate candidate = new Candidate(
                tensor, step, transforms, bias, settings.bounds(tensor.tensor().numbers()));
        double bytes = best == null ? Double.NaN : bytesAtError(candidate);
        if (best != null && !(bytes < bestBytes)) {
            return false;
        }
        best = candidate;
        bestBytes = bytes;
        step = candidate.stepFor(error);
        return true;
    }

    private double bytesAtError(Candidate candidate) {
        if (candidate.truncationError >= error) {
            return Double.MAX_VALUE * (1 - 0.5 * error / candidate.truncationError);
        }
        for (int trial = 1; ; trial++) {
            double own = candidate.stepFor(error);
            QuantizedTensor result =
                    candidate.at(own, tensor -> Measurement.of(Distance.between(array, expand(tensor))));
            candidate.calibrate(own, result.error());
            if (trial == 3 || Math.abs(result.error() / error - 1) < 0.08) {
                double excess = Math.log(Math.max(0.9, result.error() / error));
                double worth = Coefficients.bytesWorth(
                        2 * (error * error - candidate.truncationError * candidate.truncationError), own);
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
