package org.mrtf.format.tucker;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.Subspace;
import org.mrtf.linalg.Unfolding;
import org.mrtf.linalg.internal.AlternatingRefiner;

/** Higher-order orthogonal iteration: each factor in turn moves towards the best basis for what the others keep. */
final class TuckerRefiner extends AlternatingRefiner {
    private static final long SEED = 1;

    /** An unfolding whose shorter side is at most this long is cheap to factorise in full. */
    private static final int SMALL_UNFOLDING = 24;

    private final Shape shape;
    private final @Nullable DenseTensor target;
    private final Map<Integer, Matrix> bases = new TreeMap<>();
    private @Nullable Partial partial;

    /** The target in one mode's basis, which spares a pass over it for as long as that basis stays. */
    private record Partial(int mode, Matrix basis, DenseTensor values) {}

    TuckerRefiner(
            TuckerFormat format, Shape shape, @Nullable DenseTensor target, Ranks caps, @Nullable BaseTensor start) {
        super(start == null ? 1 : 0);
        this.shape = shape;
        this.target = target;
        int[] modes = format.factoredModes(shape);
        // Subspace iteration leaves a factor's columns only roughly in order, so a lower rank comes from rounding.
        BaseTensor within = start != null
                        && IntStream.range(0, modes.length)
                                .anyMatch(i -> start.ranks().get(i) > caps.get(i))
                ? start.round(Truncation.toRanks(caps)).tensor()
                : start;
        for (int i = 0; i < modes.length; i++) {
            int size = shape.intSize(modes[i]);
            Matrix guess = Matrix.random(size, Math.min(size, caps.get(i)), SEED + i);
            Matrix known =
                    within == null ? null : ((TuckerTensor) within).factors().get(modes[i]);
            if (known != null) {
                int kept = Math.min(known.columns(), guess.columns());
                guess.columnRange(0, kept).set(known.columnRange(0, kept));
            }
            bases.put(modes[i], Qr.basis(guess));
        }
    }

    @Override
    protected Step pass(List<BaseTensor> subtracted) {
        int last = -1;
        DenseTensor ofTarget = null;
        DenseTensor residual = null;
        for (int mode : List.copyOf(bases.keySet())) {
            Map<Integer, Matrix> others = new TreeMap<>(bases);
            int rank = Objects.requireNonNull(others.remove(mode)).columns();
            ofTarget = projectTarget(others);
            residual = subtract(ofTarget, subtracted, others);
            Matrix basis = improve(Objects.requireNonNull(bases.get(mode)), Unfolding.of(residual, mode));
            // Spare directions stay, for when the other factors come to need them.
            bases.put(
                    mode,
                    basis.columns() == rank
                            ? basis
                            : Qr.basis(basis.beside(Matrix.random(basis.rows(), rank - basis.columns(), SEED + mode))));
            last = mode;
        }
        if (ofTarget == null || residual == null) {
            DenseTensor whole = projectTarget(bases).copy();
            DenseTensor core = subtract(whole, subtracted, bases);
            return new Step(new TuckerTensor(core, bases), core.inner(whole));
        }
        Matrix transposed = Objects.requireNonNull(bases.get(last)).transpose();
        DenseTensor core = Unfolding.multiply(residual, last, transposed);
        return new Step(new TuckerTensor(core, bases), core.inner(Unfolding.multiply(ofTarget, last, transposed)));
    }

    /** The leading subspace where it is cheap, and otherwise one step of subspace iteration towards it. */
    private static Matrix improve(Matrix basis, Matrix unfolding) {
        int rank = basis.columns();
        return Math.min(unfolding.rows(), unfolding.columns()) <= Math.max(SMALL_UNFOLDING, 2 * rank)
                ? Subspace.leading(unfolding, rank, 0).basis()
                : Qr.basis(unfolding.times(Qr.basis(unfolding.transpose().times(basis))));
    }

    private DenseTensor projectTarget(Map<Integer, Matrix> onto) {
        if (target == null) {
            long[] sizes = shape.sizes();
            onto.forEach((mode, basis) -> sizes[mode] = basis.columns());
            return DenseTensor.zeros(Shape.of(sizes));
        }
        if (onto.isEmpty()) {
            return target;
        }
        if (partial == null || !partial.basis().equals(onto.get(partial.mode()))) {
            Map.Entry<Integer, Matrix> thinnest = Collections.min(
                    onto.entrySet(),
                    Comparator.comparingInt(entry -> entry.getValue().columns()));
            partial = new Partial(
                    thinnest.getKey(),
                    thinnest.getValue(),
                    Unfolding.multiply(
                            target, thinnest.getKey(), thinnest.getValue().transpose()));
        }
        Map<Integer, Matrix> rest = new TreeMap<>(onto);
        rest.remove(partial.mode());
        return new TuckerTensor(partial.values(), Map.of()).project(rest);
    }

    private static DenseTensor subtract(DenseTensor from, List<BaseTensor> terms, Map<Integer, Matrix> onto) {
        DenseTensor rest = from;
        for (BaseTensor term : terms) {
            rest = rest.subtract(((TuckerTensor) term).project(onto));
        }
        return rest;
    }
}
