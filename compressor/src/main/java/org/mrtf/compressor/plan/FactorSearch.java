package org.mrtf.compressor.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Quantizer;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.compressor.settings.SearchBounds;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.SymmetricEigen;
import org.mrtf.linalg.Unfolding;

/** Finds the modes along which a learned basis beats a fixed transform by more than it costs to store. */
final class FactorSearch {
    private static final int LONGEST_MODE = 1024;
    private static final int FIBRES_PER_INDEX = 12;
    private static final int MAX_TRIED = 6;

    /** Directions with less variance than this, in squared steps, are dropped. */
    private static final double NEGLIGIBLE = 0.01;

    /** A gain on a sample below this share of the bytes may be chance. */
    private static final double CLOSE = 0.03;

    /** A gain above this share needs no confirmation on the whole array. */
    private static final double CLEAR = 0.2;

    private final double step;
    private final SearchBounds bounds;
    private final List<AxisTransform> transforms;
    private Part current;

    /** What a basis along a mode saves, as a share of the bytes. */
    private record Gain(int mode, Matrix basis, double share) {}

    FactorSearch(Part array, List<AxisTransform> transforms, double step, SearchBounds bounds) {
        this.current = array;
        this.transforms = new ArrayList<>(transforms);
        this.step = step;
        this.bounds = bounds;
    }

    /**
     * The sets of modes that may be best, the largest first.
     *
     * @param excluded modes that are not to be tried
     * @param closeCalls whether to name even those that seem a little worse
     */
    List<Set<Integer>> likelySets(Set<Integer> excluded, boolean closeCalls) {
        double leastGain = closeCalls ? -CLOSE : CLOSE;
        List<Set<Integer>> sets = new ArrayList<>(List.of(Set.of()));
        Set<Integer> chosen = new TreeSet<>();
        List<Integer> open = new ArrayList<>();
        for (int mode = current.shape().modes() - 1; mode >= 0 && open.size() < MAX_TRIED; mode--) {
            long size = current.shape().size(mode);
            boolean affordable = size <= LONGEST_MODE && current.shape().count() / size >= size / 2 + 2;
            if (size > 1 && affordable && !excluded.contains(mode)) {
                open.add(mode);
            }
        }
        while (!open.isEmpty()) {
            Gain best = bestOf(open, leastGain);
            if (best == null) {
                break;
            }
            chosen.add(best.mode);
            if (best.share > (closeCalls ? CLEAR : bounds.clearGain()) || (!closeCalls && chosen.size() > 1)) {
                // Later factors are judged on crops of a core, which mislead more, so the first alone stays a
                // candidate.
                sets.removeIf(set -> set.size() != 1);
            }
            sets.add(0, new TreeSet<>(chosen));
            if (!open.isEmpty()) {
                List<Integer> roles = new ArrayList<>(current.roles());
                roles.set(best.mode, Part.RANK);
                current = new Part(
                        current.name(), roles, Unfolding.multiply(current.values(), best.mode, best.basis.transpose()));
                transforms.set(best.mode, AxisTransform.NONE);
            }
        }
        return sets;
    }

    /** Takes the best mode out of the open ones, and with it those that would lose by far. */
    private @Nullable Gain bestOf(List<Integer> open, double leastGain) {
        Gain[] gains = new Gain[open.size()];
        Parallel.forEach(gains.length, i -> gains[i] = gain(open.get(i)));
        Gain best = null;
        for (Gain gain : gains) {
            if (gain.share >= leastGain && (best == null || gain.share > best.share)) {
                best = gain;
            }
        }
        for (Gain gain : gains) {
            if ((best != null && gain.mode == best.mode) || gain.share < leastGain - 0.1) {
                open.remove(Integer.valueOf(gain.mode));
            }
        }
        return best;
    }

    private Gain gain(int mode) {
        int size = current.shape().intSize(mode);
        long wanted = Math.max(bounds.sampleValues(), Math.min(1 << 21, (long) FIBRES_PER_INDEX * size * size));
        Matrix fibres = Unfolding.of(CropSample.lattice(current.values(), wanted, mode), mode);
        SymmetricEigen eigen = SymmetricEigen.of(fibres.transpose().gram());
        double[] variances = eigen.values().clone();
        int rank = 1;
        for (int i = 0; i < size; i++) {
            variances[i] /= step * step * fibres.columns();
            // Where the squares of a Gram matrix cannot resolve the step, nothing is known to be negligible.
            rank = variances[i] > NEGLIGIBLE || variances[0] > 1e12 ? i + 1 : rank;
        }
        Matrix basis = eigen.vectors().columnRange(0, rank).copy();

        CropSample sample = CropSample.of(current, List.of(), mode, bounds);
        CropSample.Coded fixed = sample.code(transforms, step);
        DenseTensor projected = Unfolding.multiply(sample.values(), mode + 1, basis.transpose());
        List<AxisTransform> others = new ArrayList<>(transforms);
        others.set(mode, AxisTransform.NONE);
        double learned = new CropSample(projected, sample.share(), sample.coding())
                .code(others, step)
                .cost();
        double before = sample.values().norm() / step;
        double after = projected.norm() / step;
        learned += rank == size ? 0 : Coefficients.bytesWorth(Math.max(0, (before - after) * (before + after)), 1);
        double saved = fixed.cost() - learned - sample.share() * factorBytes(variances, size);
        return new Gain(mode, basis, saved / (fixed.bytes() + 50));
    }

    private double factorBytes(double[] variances, int size) {
        double fibres = (double) current.shape().count() / size;
        double lost = 0;
        for (double variance : variances) {
            lost += (variance > Quantizer.NOISE ? Quantizer.NOISE / variance : 1) / size;
        }
        double bits = 0;
        for (double variance : variances) {
            if (variance > Quantizer.NOISE / 2) {
                bits += size * 0.5 * Math.log(1 + lost * variance * fibres / size / Quantizer.NOISE) / Math.log(2);
            }
        }
        // A transform along the factor saves about a fifth.
        return 50 + 0.8 * bits / 8;
    }
}
