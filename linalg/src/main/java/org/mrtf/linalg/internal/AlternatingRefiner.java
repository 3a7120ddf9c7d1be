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
    /** The most values of projected terms that are held together. */
    private static final int VALUES_AT_ONCE = 1 << 20;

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
        double[] rest = ofTarget.toArray();
        int atOnce = Math.max(1, VALUES_AT_ONCE / rest.length);
        for (int from = 0; from < terms; from += atOnce) {
            int first = from;
            DenseTensor[] projections = new DenseTensor[Math.min(atOnce, terms - from)];
            Parallel.forEach(projections.length, i -> projections[i] = projection.apply(first + i));
            for (DenseTensor term : projections) {
                DenseKernels.addScaled(-1, term.values(), rest);
            }
        }
        return Matrix.wrap(rest, ofTarget.rows(), ofTarget.columns());
    }
}
