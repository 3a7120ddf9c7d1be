package org.mrtf.multires.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** An immutable state of a solver: a value, or none, for each level. */
public final class Iterate {
    /** Below this share of the squared norms, a squared error from inner products has lost more than eight digits. */
    private static final double CANCELLATION = 1e-8;

    private final Objective objective;
    private final BaseFormat format;
    private final LevelCoordinates coordinates;
    private final @Nullable LevelValue[] levels;
    private @Nullable Evaluation evaluation;

    private record Evaluation(double error, double stability) {}

    private Iterate(
            Objective objective, BaseFormat format, LevelCoordinates coordinates, @Nullable LevelValue[] levels) {
        this.objective = objective;
        this.format = format;
        this.coordinates = coordinates;
        this.levels = levels;
    }

    public static Iterate empty(Objective objective, BaseFormat format) {
        return new Iterate(
                objective,
                format,
                new LevelCoordinates(objective.grid()),
                new LevelValue[objective.grid().depth() + 1]);
    }

    /** A starting guess, which must lie on the objective's grid. */
    public static Iterate of(Objective objective, BaseFormat format, MultiresTensor guess) {
        Iterate iterate = empty(objective, format);
        for (int k = 0; k < guess.levels().size(); k++) {
            iterate = iterate.with(
                    k,
                    iterate.coordinates
                            .encode(guess, k)
                            .map(level -> new Refiner.Step(level, Double.NaN))
                            .orElse(null));
        }
        return iterate;
    }

    public Objective objective() {
        return objective;
    }

    public BaseFormat format() {
        return format;
    }

    public int depth() {
        return levels.length - 1;
    }

    @Nullable
    LevelValue level(int number) {
        return levels[number];
    }

    @Nullable
    public BaseTensor tensor(int number) {
        LevelValue level = levels[number];
        return level == null ? null : level.tensor();
    }

    public Iterate with(int number, Refiner.@Nullable Step step) {
        @Nullable LevelValue[] changed = levels.clone();
        changed[number] =
                step == null ? null : new LevelValue(coordinates, number, step.tensor(), step.innerWithTarget());
        return new Iterate(objective, format, coordinates, changed);
    }

    /** The levels that are not empty, coarse to fine. */
    public List<LevelValue> present() {
        return Arrays.stream(levels).filter(Objects::nonNull).toList();
    }

    /** Every other level, on the given one's grid. */
    public List<BaseTensor> others(int number) {
        return present().stream()
                .filter(level -> level.number() != number)
                .map(level -> level.on(number))
                .toList();
    }

    public List<Ranks> ranks() {
        return Arrays.stream(levels)
                .map(level -> level == null ? Ranks.of(0) : level.tensor().ranks())
                .toList();
    }

    public long numbers() {
        return present().stream().mapToLong(level -> level.tensor().numbers()).sum();
    }

    /** Whether most numbers lie below the finest level, which shows that levels pay. */
    public boolean isMostlyCoarse() {
        BaseTensor finest = tensor(depth());
        return finest == null || 2 * finest.numbers() < numbers();
    }

    public double error() {
        return evaluation().error;
    }

    /** The largest level's norm over the target's. */
    double stability() {
        return evaluation().stability;
    }

    private Evaluation evaluation() {
        if (evaluation == null) {
            double target = objective.norm() * objective.norm();
            double squares = target;
            double largest = 0;
            List<LevelValue> present = present();
            for (int i = 0; i < present.size(); i++) {
                LevelValue level = present.get(i);
                // In a format that is not closed, terms can cancel within one level, which only its norm allows for.
                double own = format.isClosed()
                        ? level.inner(level)
                        : Math.pow(level.tensor().norm(), 2);
                largest = Math.max(largest, own);
                squares += own - 2 * level.innerWithTarget();
                for (LevelValue coarser : present.subList(0, i)) {
                    squares += 2 * level.inner(coarser);
                }
            }
            double error = squares > CANCELLATION * Math.max(target, largest)
                    ? Math.sqrt(squares)
                    : objective.distance(toTensor());
            evaluation = new Evaluation(error, largest == 0 ? 0 : Math.sqrt(largest / target));
        }
        return evaluation;
    }

    public MultiresTensor toTensor() {
        Grid grid = objective.grid();
        return MultiresTensor.of(
                grid,
                format,
                IntStream.range(0, levels.length)
                        .mapToObj(k -> Optional.ofNullable(tensor(k)).map(level -> coordinates.decode(level, k)))
                        .toList());
    }

    public Approximation<MultiresTensor> toResult() {
        return new Approximation<>(toTensor(), error());
    }
}
