package org.mrtf.format.tt;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;

/**
 * Builds a tensor train from a function of the index, by rank-adaptive cross approximation. It asks for a small share
 * of the entries, so it can miss a feature that none of them touches; {@link #withStart} names one that you know of.
 *
 * <p>Instances are immutable. The function is called on the caller's thread, and may keep or change the arrays that it
 * is given. It must give the same finite value whenever it is asked for an entry; what it throws reaches the caller.
 * A wrong argument is an {@link IllegalArgumentException}, and any other failure an {@link MrtfException}.
 */
public final class TtCross {
    private static final long DEFAULT_MAX_EVALUATIONS = 20_000_000;

    /** Below this, the rounding noise of float64 is as large as the error. */
    private static final double SMALLEST_ERROR = 1e-14;

    private final double relativeError;
    private final long seed;
    private final long maxEvaluations;
    private final List<int[]> start;

    private TtCross(double relativeError, long seed, long maxEvaluations, List<int[]> start) {
        this.relativeError = relativeError;
        this.seed = seed;
        this.maxEvaluations = maxEvaluations;
        this.start = start;
    }

    /**
     * A train and what it cost.
     *
     * @param tensor the train, in the base format {@code tt}
     * @param evaluations how many entries the function was asked for, those of the estimate included
     * @param estimatedError the relative error in the Frobenius norm, estimated on random entries that were drawn after
     *     the fit; it is no bound
     */
    public record Result(BaseTensor tensor, long evaluations, double estimatedError) {}

    /** The limit on evaluations was reached before the error was. */
    public static final class EvaluationLimitException extends MrtfException {
        private static final long serialVersionUID = 1L;

        private final transient @Nullable Result best;

        EvaluationLimitException(String message, @Nullable Result best) {
            super(message);
            this.best = best;
        }

        /** The train with the least estimated error, if the evaluations were enough for one. */
        public Optional<Result> best() {
            return Optional.ofNullable(best);
        }
    }

    /** Approximates a function within a relative error, with the default options. */
    public static Result approximate(Shape shape, ToDoubleFunction<int[]> function, double relativeError) {
        return to(relativeError).approximate(shape, function);
    }

    /** The default options, for a relative error in the Frobenius norm of at least 1e-14 and below 1. */
    public static TtCross to(double relativeError) {
        if (!(relativeError >= SMALLEST_ERROR && relativeError < 1)) {
            throw new IllegalArgumentException(
                    "the relative error must be at least 1e-14 and below 1, not " + relativeError);
        }
        return new TtCross(relativeError, 0, DEFAULT_MAX_EVALUATIONS, List.of());
    }

    /** The seed of the random entries; 0 unless given. The same function and options give the same train. */
    public TtCross withSeed(long value) {
        return new TtCross(relativeError, value, maxEvaluations, start);
    }

    /** The most entries that the function is asked for; twenty million unless given. */
    public TtCross withMaxEvaluations(long limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("the limit on evaluations must be at least 1, not " + limit);
        }
        return new TtCross(relativeError, seed, limit, start);
    }

    /** Indices that the fit starts from besides its own, such as one in each narrow peak. */
    public TtCross withStart(int[]... indices) {
        return new TtCross(
                relativeError,
                seed,
                maxEvaluations,
                Arrays.stream(indices).map(int[]::clone).toList());
    }

    /**
     * Approximates a function that gives one entry at a time.
     *
     * @throws EvaluationLimitException if the error needs more evaluations than the limit
     */
    public Result approximate(Shape shape, ToDoubleFunction<int[]> function) {
        return approximateInBatches(
                shape, indices -> Arrays.stream(indices).mapToDouble(function).toArray());
    }

    /**
     * Approximates a function that takes up to 16,384 indices at a time and gives the entry at each, in their order.
     *
     * @throws EvaluationLimitException if the error needs more evaluations than the limit
     */
    public Result approximateInBatches(Shape shape, Function<int[][], double[]> function) {
        if (shape.modes() == 0) {
            throw new IllegalArgumentException("a tensor train needs at least one mode; give a scalar the shape 1");
        }
        for (int[] index : start) {
            if (index.length != shape.modes()
                    || IntStream.range(0, index.length).anyMatch(k -> index[k] < 0 || index[k] >= shape.size(k))) {
                throw new IllegalArgumentException(
                        "the start " + Arrays.toString(index) + " is no index of shape " + shape);
            }
        }
        return new CrossIteration(new CountedFunction(shape, function, maxEvaluations), relativeError, seed).run(start);
    }
}
