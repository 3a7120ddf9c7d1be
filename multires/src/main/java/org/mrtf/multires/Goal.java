package org.mrtf.multires;

import java.util.Comparator;
import org.mrtf.api.Approximation;

/** What a planner is after: an error with the fewest numbers, or a count of numbers with the least error. */
sealed interface Goal {
    /** Whether growth may end here. */
    boolean isReachedBy(Iterate iterate);

    boolean accepts(double error, long numbers);

    /** What is minimised among the results that are accepted. */
    double cost(double error, long numbers);

    /** How far growth has come, from 0 to 1. */
    double share(Iterate iterate);

    /** The share of a further step that is needed after some others; a gain is squared error removed. */
    double shareNeeded(Iterate iterate, double gainSoFar, long costSoFar, double gain, long cost);

    /** The same goal for a sample that has the given shares of the norm and of the entries. */
    Goal forSample(double norm, double entries);

    default boolean accepts(Iterate iterate) {
        return accepts(iterate.error(), iterate.numbers());
    }

    /** Best first: accepted results by cost, and then the others by how near they come. */
    default Comparator<Approximation<MultiresTensor>> order() {
        return Comparator.<Approximation<MultiresTensor>, Boolean>comparing(
                        result -> !accepts(result.error(), result.tensor().numbers()))
                .thenComparingDouble(
                        result -> accepts(result.error(), result.tensor().numbers())
                                ? cost(result.error(), result.tensor().numbers())
                                : result.error())
                .thenComparingDouble(Approximation::error);
    }

    record WithinError(double tolerance) implements Goal {
        @Override
        public boolean isReachedBy(Iterate iterate) {
            return accepts(iterate);
        }

        @Override
        public boolean accepts(double error, long numbers) {
            return error <= tolerance;
        }

        @Override
        public double cost(double error, long numbers) {
            return (double) numbers;
        }

        @Override
        public double share(Iterate iterate) {
            return iterate.error() <= tolerance ? 1 : Math.pow(tolerance / iterate.error(), 2);
        }

        @Override
        public double shareNeeded(Iterate iterate, double gainSoFar, long costSoFar, double gain, long cost) {
            return Math.min(1, (iterate.error() * iterate.error() - tolerance * tolerance - gainSoFar) / gain);
        }

        @Override
        public Goal forSample(double norm, double entries) {
            return new WithinError(tolerance * norm);
        }
    }

    record WithinNumbers(long budget) implements Goal {
        @Override
        public boolean isReachedBy(Iterate iterate) {
            return iterate.numbers() >= budget;
        }

        @Override
        public boolean accepts(double error, long numbers) {
            return numbers <= budget;
        }

        @Override
        public double cost(double error, long numbers) {
            return error;
        }

        @Override
        public double share(Iterate iterate) {
            return Math.min(1, (double) iterate.numbers() / (double) Math.max(1, budget));
        }

        @Override
        public double shareNeeded(Iterate iterate, double gainSoFar, long costSoFar, double gain, long cost) {
            return Math.min(1, (double) (budget - iterate.numbers() - costSoFar) / (double) cost);
        }

        @Override
        public Goal forSample(double norm, double entries) {
            return new WithinNumbers((long) Math.ceil((double) budget * entries));
        }
    }
}
