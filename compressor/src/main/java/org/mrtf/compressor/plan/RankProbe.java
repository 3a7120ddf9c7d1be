package org.mrtf.compressor.plan;

import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Truncation;
import org.mrtf.compressor.settings.SearchBounds;

/** Tells from two lattices of an array's values how many numbers a format would need for all of it. */
final class RankProbe {
    /** A rank that grows by more than this factor from one lattice to the next is limited by the lattice. */
    private static final double MAX_GROWTH = 1.3;

    private final DenseTensor values;
    private final DenseTensor coarse;
    private final DenseTensor fine;
    private final double tolerance;

    RankProbe(DenseTensor values, double tolerance, SearchBounds bounds) {
        int modes = values.shape().modes();
        long budget = modes <= 2 ? bounds.matrixLatticeValues() : bounds.latticeValues();
        this.values = values;
        this.fine = CropSample.lattice(values, budget, -1);
        this.coarse = CropSample.lattice(fine, Math.max(1, fine.count() >> Math.min(modes, 3)), -1);
        this.tolerance = tolerance;
    }

    /** The numbers that the ranks on the finer lattice would take, which may be far too few. */
    double leastNumbers(BaseFormat format) {
        return format.supports(fine.shape()) ? numbers(approximate(format, fine)) : Double.POSITIVE_INFINITY;
    }

    /** The numbers, or infinity if the ranks are too high to tell. */
    double numbers(BaseFormat format) {
        if (fine.count() == values.count() || !format.supports(fine.shape()) || !format.supports(coarse.shape())) {
            return leastNumbers(format);
        }
        BaseTensor first = approximate(format, coarse);
        if (first.numbers() > coarse.count()) {
            return Double.POSITIVE_INFINITY;
        }
        BaseTensor second = approximate(format, fine);
        return second.ranks().max() <= MAX_GROWTH * first.ranks().max() + 1
                ? numbers(second)
                : Double.POSITIVE_INFINITY;
    }

    private BaseTensor approximate(BaseFormat format, DenseTensor lattice) {
        double share = Math.sqrt((double) lattice.count() / values.count());
        return format.approximate(lattice, Truncation.toTolerance(share * tolerance))
                .tensor();
    }

    private double numbers(BaseTensor onLattice) {
        double numbers = 0;
        for (Part part : onLattice.parts()) {
            double count = 1;
            for (int axis = 0; axis < part.shape().modes(); axis++) {
                int role = part.roles().get(axis);
                count *= (double)
                        (role == Part.RANK
                                ? part.shape().size(axis)
                                : values.shape().size(role));
            }
            numbers += count;
        }
        return numbers;
    }
}
