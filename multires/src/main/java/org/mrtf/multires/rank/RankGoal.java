package org.mrtf.multires.rank;

import org.mrtf.multires.solve.Iterate;

/** What a planner is after: an error with the fewest numbers, or a count of numbers with the least error. */
public sealed interface RankGoal {
    /** On real arrays the numbers needed rise about as this power of one over the error. */
    double STEEPNESS = 3;

    /** The error allowed, or NaN if the goal is not an error. */
    double tolerance();

    /** Whether growth may end here. */
    boolean isReachedBy(Iterate iterate);

    /** Whether about a third of the numbers, or more, are in place. */
    boolean isNear(Iterate iterate);

    boolean accepts(Iterate iterate);

    /** Whether one step of growth has gone so far past the goal that trading ranks would not lead back. */
    default boolean isOvershotBy(Iterate iterate) {
        return false;
    }

    /** What is minimised among the results that are accepted. */
    double cost(Iterate iterate);

    /** Whether a result is better than another. */
    default boolean prefers(Iterate iterate, Iterate other) {
        if (accepts(iterate) != accepts(other)) {
            return accepts(iterate);
        }
        return accepts(iterate) ? cost(iterate) < cost(other) : score(iterate, STEEPNESS) < score(other, STEEPNESS);
    }

    /**
     * Compares results that lie near the goal but not on it, in proportion to numbers; lower is better.
     *
     * @param steepness the exponent s in: numbers are proportional to error^-s, near this result
     */
    double score(Iterate iterate, double steepness);

    /** Whether more growth can only end with a worse score than the given one. */
    default boolean cannotBeat(Iterate iterate, double score) {
        return false;
    }

    /** About how many numbers a growing iterate will have at the goal. */
    double expectedNumbers(Iterate iterate);

    /** A goal on the way to this one, with some times its error. */
    RankGoal loosened(double times);

    /** Whether a result with this error and these numbers should get a rank that takes some more numbers. */
    boolean wants(double error, long numbers, long more);

    /** The share of a step that is needed after others, which remove some squared error for some numbers. */
    double shareNeeded(Iterate iterate, double squaresSoFar, long numbersSoFar, RankStep step);

    /** The same goal for a sample that has the given shares of the norm and of the entries. */
    RankGoal forSample(double norm, double entries);

    record WithinError(double tolerance) implements RankGoal {
        @Override
        public boolean isReachedBy(Iterate iterate) {
            return accepts(iterate);
        }

        @Override
        public boolean isNear(Iterate iterate) {
            return iterate.error() < 1.4 * tolerance;
        }

        @Override
        public boolean accepts(Iterate iterate) {
            return iterate.error() <= tolerance;
        }

        @Override
        public double cost(Iterate iterate) {
            return (double) iterate.numbers();
        }

        @Override
        public double score(Iterate iterate, double steepness) {
            // An error far below the tolerance fell in one step, as at an exact rank, and fewer numbers would not do.
            return Math.max(1, cost(iterate)) * Math.pow(Math.max(0.85, iterate.error() / tolerance), steepness);
        }

        @Override
        public boolean cannotBeat(Iterate iterate, double score) {
            return (double) iterate.numbers() > score;
        }

        @Override
        public double expectedNumbers(Iterate iterate) {
            return cost(iterate) * Math.pow(Math.max(1, iterate.error() / tolerance), STEEPNESS);
        }

        @Override
        public RankGoal loosened(double times) {
            return new WithinError(times * tolerance);
        }

        @Override
        public boolean wants(double error, long numbers, long more) {
            return error > tolerance;
        }

        @Override
        public double shareNeeded(Iterate iterate, double squaresSoFar, long numbersSoFar, RankStep step) {
            return Math.min(
                    1, (iterate.error() * iterate.error() - tolerance * tolerance - squaresSoFar) / step.squares());
        }

        @Override
        public RankGoal forSample(double norm, double entries) {
            return new WithinError(tolerance * norm);
        }
    }

    record WithinNumbers(long budget) implements RankGoal {
        @Override
        public double tolerance() {
            return Double.NaN;
        }

        @Override
        public boolean isReachedBy(Iterate iterate) {
            return iterate.numbers() >= budget
                    || iterate.error() <= 1e-7 * iterate.objective().norm();
        }

        @Override
        public boolean isOvershotBy(Iterate iterate) {
            return iterate.numbers() / 2 > budget;
        }

        @Override
        public boolean isNear(Iterate iterate) {
            return iterate.numbers() > budget / 3;
        }

        @Override
        public boolean accepts(Iterate iterate) {
            return iterate.numbers() <= budget;
        }

        @Override
        public double cost(Iterate iterate) {
            return iterate.error();
        }

        @Override
        public double score(Iterate iterate, double steepness) {
            // The error is extrapolated to the whole budget, but over no more than a doubling of the numbers.
            double used = Math.max(0.5, (double) iterate.numbers() / (double) Math.max(1, budget));
            double error = Math.max(1e-7, iterate.error() / iterate.objective().norm());
            return Math.pow(error * Math.pow(used, 1 / steepness), STEEPNESS);
        }

        @Override
        public double expectedNumbers(Iterate iterate) {
            return (double) budget;
        }

        @Override
        public RankGoal loosened(double times) {
            return new WithinNumbers((long) ((double) budget / Math.pow(times, STEEPNESS)));
        }

        @Override
        public boolean wants(double error, long numbers, long more) {
            return numbers + more <= budget;
        }

        @Override
        public double shareNeeded(Iterate iterate, double squaresSoFar, long numbersSoFar, RankStep step) {
            return Math.min(1, (double) (budget - iterate.numbers() - numbersSoFar) / (double) step.numbers());
        }

        /** Factors shrink more slowly than the array does, so the sample gets more than its share. */
        @Override
        public RankGoal forSample(double norm, double entries) {
            return new WithinNumbers((long) Math.ceil((double) budget * Math.pow(entries, 0.8)));
        }
    }
}
