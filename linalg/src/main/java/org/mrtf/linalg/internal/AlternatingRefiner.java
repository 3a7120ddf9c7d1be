package org.mrtf.linalg.internal;

import java.util.List;
import java.util.function.IntFunction;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Refiner;
import org.mrtf.api.internal.DenseKernels;
import org.mrtf.api.internal.Parallel;
import org.mrtf.linalg.Matrix;

/** A refiner whose step is one pass of alternating least squares. From a random start, the first step takes more. */
public abstract class AlternatingRefiner implements Refiner {
    private int extraPasses;

    /** A refiner whose first step begins with some extra passes. */
    protected AlternatingRefiner(int extraPasses) {
        this.extraPasses = extraPasses;
    }

    /** Updates the parts in turn, each against the target minus the terms. */
    protected abstract Step pass(List<BaseTensor> subtracted);

    @Override
    public final Step refine(List<BaseTensor> subtracted) {
        for (; extraPasses > 0; extraPasses--) {
            pass(subtracted);
        }
        return pass(subtracted);
    }

    /** The projection of the target minus those of some terms, which are computed in parallel. */
    protected static Matrix minusTerms(Matrix ofTarget, int terms, IntFunction<DenseTensor> projection) {
        DenseTensor[] projections = new DenseTensor[terms];
        Parallel.forEach(terms, i -> projections[i] = projection.apply(i));
        double[] rest = ofTarget.toArray();
        for (DenseTensor term : projections) {
            DenseKernels.addScaled(-1, term.values(), rest);
        }
        return Matrix.wrap(rest, ofTarget.rows(), ofTarget.columns());
    }
}
