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
import org.mrtf.linalg.internal.PassSchedule;

/** Higher-order orthogonal iteration: each factor in turn moves towards the best basis for what the others keep. */
final class TuckerRefiner extends AlternatingRefiner {
    private static final long SEED = 1;

    /** An unfolding whose shorter side is at most this long is cheap to factorise in full. */
    private static final int SMALL_UNFOLDING = 24;

    private final Shape shape;
    private final @Nullable DenseTensor target;
    private final Map<Integer, Matrix> bases = new TreeMap<>();
    private final PassSchedule schedule;
    private int passes;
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
        Shape core = shape;
        for (Map.Entry<Integer, Matrix> basis : bases.entrySet()) {
            core = core.withSize(basis.getKey(), basis.getValue().columns());
        }
        long numbers = core.count()
                + bases.values().stream()
                        .mapToLong(basis -> (long) basis.rows() * basis.columns())
                        .sum();
        schedule = new PassSchedule(target == null || modes.length < 2 ? 0 : target.count(), numbers, start != null);
    }

    @Override
    protected Step pass(List<BaseTensor> subtracted) {
        int last = -1;
        DenseTensor ofTarget = null;
        // The first two passes are always whole, since HOOI and the planner's probes make no more.
        int resting = ++passes > 2 && !schedule.isDue() ? thinnest(bases).getKey() : -1;
        for (int mode : List.copyOf(bases.keySet())) {
            if (mode == resting) {
                continue;
            }
            Map<Integer, Matrix> others = new TreeMap<>(bases);
            int rank = Objects.requireNonNull(others.remove(mode)).columns();
            ofTarget = projectTarget(others);
            ResidualUnfolding residual = new ResidualUnfolding(
                    Unfolding.of(ofTarget, mode),
                    subtracted.stream()
                            .map(term -> unfolded((TuckerTensor) term, mode, others))
                            .toList());
            Matrix basis = improve(Objects.requireNonNull(bases.get(mode)), residual);
            // Spare directions stay, for when the other factors come to need them.
            bases.put(
                    mode,
                    basis.columns() == rank
                            ? basis
                            : Qr.basis(basis.beside(Matrix.random(basis.rows(), rank - basis.columns(), SEED + mode))));
            last = mode;
        }
        DenseTensor inBases = ofTarget == null
                ? projectTarget(bases).copy()
                : Unfolding.multiply(
                        ofTarget, last, Objects.requireNonNull(bases.get(last)).transpose());
        DenseTensor core = inBases;
        for (BaseTensor term : subtracted) {
            core = core.subtract(((TuckerTensor) term).project(bases));
        }
        return new Step(new TuckerTensor(core, bases), core.inner(inBases));
    }

    /** A term's unfolding along a mode, in the bases of the other modes. */
    private static ResidualUnfolding.Term unfolded(TuckerTensor term, int mode, Map<Integer, Matrix> onto) {
        Map<Integer, Matrix> factors = new TreeMap<>(term.factors());
        Matrix own = factors.remove(mode);
        Matrix core = Unfolding.of(new TuckerTensor(term.core(), factors).project(onto), mode);
        return new ResidualUnfolding.Term(own == null ? Matrix.identity(core.rows()) : own, core);
    }

    /** The leading subspace where it is cheap, and otherwise one step of subspace iteration towards it. */
    private static Matrix improve(Matrix basis, ResidualUnfolding unfolding) {
        int rank = basis.columns();
        return Math.min(unfolding.target().rows(), unfolding.target().columns()) <= Math.max(SMALL_UNFOLDING, 2 * rank)
                ? Subspace.leading(unfolding.expand(), rank, 0).basis()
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
            Map.Entry<Integer, Matrix> thinnest = thinnest(onto);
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

    private static Map.Entry<Integer, Matrix> thinnest(Map<Integer, Matrix> bases) {
        return Collections.min(
                bases.entrySet(),
                Comparator.comparingInt(entry -> entry.getValue().columns()));
    }
}
