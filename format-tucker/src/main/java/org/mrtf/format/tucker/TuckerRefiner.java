package org.mrtf.format.tucker;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Shape;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.Subspace;
import org.mrtf.linalg.Unfolding;

/** Higher-order orthogonal iteration: each factor in turn becomes the best basis for what the others keep. */
final class TuckerRefiner implements Refiner {
    private static final long SEED = 1;

    private final Shape shape;
    private final @Nullable DenseTensor target;
    private final Map<Integer, Matrix> bases = new TreeMap<>();
    private boolean cold;

    TuckerRefiner(
            TuckerFormat format, Shape shape, @Nullable DenseTensor target, Ranks caps, @Nullable BaseTensor start) {
        this.shape = shape;
        this.target = target;
        cold = start == null;
        int[] modes = format.factoredModes(shape);
        for (int i = 0; i < modes.length; i++) {
            int size = shape.intSize(modes[i]);
            Matrix guess = Matrix.random(size, Math.min(size, caps.get(i)), SEED + i);
            Matrix known =
                    start == null ? null : ((TuckerTensor) start).factors().get(modes[i]);
            if (known != null) {
                int kept = Math.min(known.columns(), guess.columns());
                guess.columnRange(0, kept).set(known.columnRange(0, kept));
            }
            bases.put(modes[i], Qr.basis(guess));
        }
    }

    @Override
    public Step refine(List<BaseTensor> subtracted) {
        if (cold) {
            cold = false;
            refine(subtracted);
        }
        int last = -1;
        DenseTensor ofTarget = null;
        DenseTensor residual = null;
        for (int mode : List.copyOf(bases.keySet())) {
            Map<Integer, Matrix> others = new TreeMap<>(bases);
            int rank = Objects.requireNonNull(others.remove(mode)).columns();
            ofTarget = projectTarget(others);
            residual = subtract(ofTarget, subtracted, others);
            Matrix basis =
                    Subspace.leading(Unfolding.of(residual, mode), rank, 0).basis();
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

    private DenseTensor projectTarget(Map<Integer, Matrix> onto) {
        if (target != null) {
            return new TuckerTensor(target, Map.of()).project(onto);
        }
        long[] sizes = shape.sizes();
        onto.forEach((mode, basis) -> sizes[mode] = basis.columns());
        return DenseTensor.zeros(Shape.of(sizes));
    }

    private static DenseTensor subtract(DenseTensor from, List<BaseTensor> terms, Map<Integer, Matrix> onto) {
        DenseTensor rest = from;
        for (BaseTensor term : terms) {
            rest = rest.subtract(((TuckerTensor) term).project(onto));
        }
        return rest;
    }
}
