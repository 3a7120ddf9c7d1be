package org.mrtf.compressor.plan;

/** What rounding to whole numbers does to an error: it adds a twelfth to a large variance, and erases a small one. */
final class IntegerRoundingModel {
    /** For values that are not rounded. */
    static final IntegerRoundingModel NONE = new IntegerRoundingModel(0);

    private final double root;

    IntegerRoundingModel(long count) {
        this.root = Math.sqrt((double) count);
    }

    /** The Frobenius error before rounding that is expected to become the given one, if it is Gaussian. */
    double before(double error) {
        if (root == 0) {
            return error;
        }
        // The sum of squares is a whole number, so less than 1 means none.
        double after = Math.max(error, 0.5) / root;
        return root
                * (after > 1
                        ? Math.sqrt(after * after - 1.0 / 12)
                        : Bisection.solve(IntegerRoundingModel::after, after, 0.3));
    }

    private static double after(double deviation) {
        double sum = 0;
        for (int k = 1; k <= 8; k++) {
            sum += (2 * k - 1) * twoSidedTail((k - 0.5) / deviation);
        }
        return Math.sqrt(sum);
    }

    /** The chance that a standard normal number is further than x from 0, by Börjesson and Sundberg, to 0.3 %. */
    private static double twoSidedTail(double x) {
        return 2 * Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI) / (0.661 * x + 0.339 * Math.sqrt(x * x + 5.51));
    }
}
