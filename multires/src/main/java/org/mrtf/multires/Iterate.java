package org.mrtf.multires;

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

/** An immutable state of a solver: a value, or none, for each level. */
final class Iterate {
    /** Below this share of the squared norms, a squared error from inner products has lost more than eight digits. */
    private static final double CANCELLATION = 1e-8;

    private final Objective objective;
    private final BaseFormat format;
    private final Transfers transfers;
    private final @Nullable Level[] levels;
    private @Nullable Figures figures;

    private record Figures(double error, double stability) {}

    private Iterate(Objective objective, BaseFormat format, Transfers transfers, @Nullable Level[] levels) {
        this.objective = objective;
        this.format = format;
        this.transfers = transfers;
        this.levels = levels;
    }

    static Iterate empty(Objective objective, BaseFormat format) {
        return new Iterate(
                objective,
                format,
                new Transfers(objective.grid()),
                new Level[objective.grid().depth() + 1]);
    }

    static Iterate of(Objective objective, BaseFormat format, MultiresTensor guess) {
        MultiresTensor aligned = Alignment.bring(guess, MultiresTensor.zero(objective.grid(), format));
        Iterate iterate = empty(objective, format);
        for (int k = 0; k < aligned.levels().size(); k++) {
            iterate = iterate.with(
                    k,
                    aligned.weighted(k)
                            .map(level -> new Refiner.Step(level, Double.NaN))
                            .orElse(null));
        }
        return iterate;
    }

    Objective objective() {
        return objective;
    }

    BaseFormat format() {
        return format;
    }

    int depth() {
        return levels.length - 1;
    }

    @Nullable
    Level level(int number) {
        return levels[number];
    }

    @Nullable
    BaseTensor tensor(int number) {
        Level level = levels[number];
        return level == null ? null : level.tensor();
    }

    Iterate with(int number, Refiner.@Nullable Step step) {
        @Nullable Level[] changed = levels.clone();
        changed[number] = step == null ? null : new Level(transfers, number, step.tensor(), step.innerWithTarget());
        return new Iterate(objective, format, transfers, changed);
    }

    /** The levels that are not empty, coarse to fine. */
    List<Level> present() {
        return Arrays.stream(levels).filter(Objects::nonNull).toList();
    }

    /** Every other level, on the given one's grid. */
    List<BaseTensor> others(int number) {
        return present().stream()
                .filter(level -> level.number() != number)
                .map(level -> level.on(number))
                .toList();
    }

    List<Ranks> ranks() {
        return Arrays.stream(levels)
                .map(level -> level == null ? Ranks.of(0) : level.tensor().ranks())
                .toList();
    }

    long numbers() {
        return present().stream().mapToLong(level -> level.tensor().numbers()).sum();
    }

    /** Whether most numbers lie below the finest level, which shows that levels pay. */
    boolean isMostlyCoarse() {
        BaseTensor finest = tensor(depth());
        return finest == null || 2 * finest.numbers() < numbers();
    }

    double error() {
        return figures().error;
    }

    /** The largest level's norm over the target's. */
    double stability() {
        return figures().stability;
    }

    private Figures figures() {
        if (figures == null) {
            double target = objective.norm() * objective.norm();
            double squares = target;
            double largest = 0;
            List<Level> present = present();
            for (int i = 0; i < present.size(); i++) {
                Level level = present.get(i);
                // In a format that is not closed, terms can cancel within one level, which only its norm allows for.
                double own = format.isClosed()
                        ? level.inner(level)
                        : Math.pow(level.tensor().norm(), 2);
                largest = Math.max(largest, own);
                squares += own - 2 * level.innerWithTarget();
                for (Level coarser : present.subList(0, i)) {
                    squares += 2 * level.inner(coarser);
                }
            }
            double error = squares > CANCELLATION * Math.max(target, largest)
                    ? Math.sqrt(squares)
                    : objective.distance(toTensor());
            figures = new Figures(error, largest == 0 ? 0 : Math.sqrt(largest / target));
        }
        return figures;
    }

    MultiresTensor toTensor() {
        Grid grid = objective.grid();
        return MultiresTensor.of(
                grid,
                format,
                IntStream.range(0, levels.length)
                        .mapToObj(k -> Optional.ofNullable(tensor(k)).map(level -> Rounding.unweighted(grid, k, level)))
                        .toList());
    }

    Approximation<MultiresTensor> toResult() {
        return new Approximation<>(toTensor(), error());
    }
}
