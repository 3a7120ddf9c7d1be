package org.mrtf.multires;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.mrtf.multires.Tensors.CP;
import static org.mrtf.multires.Tensors.LOWRANK;
import static org.mrtf.multires.Tensors.ranks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

/** The two synthetic experiments of Mickelin and Karaman. */
class PaperExamplesTest {
    private static DenseTensor threeScales(int n) {
        double[][] sines = IntStream.of(1, 2, 4)
                .mapToObj(frequency -> IntStream.range(0, n)
                        .mapToDouble(i -> Math.sin(frequency * Math.PI * i / (n - 1)))
                        .toArray())
                .toArray(double[][]::new);
        return DenseTensor.generate(Shape.of(n, n, n), at -> {
            double sum = 0;
            for (double[] sine : sines) {
                sum += sine[at[0]] * sine[at[1]] * sine[at[2]];
            }
            return sum;
        });
    }

    @ParameterizedTest
    @CsvSource({"32, 0.1556", "64, 0.0758", "128, 0.0374", "256, 0.01855"})
    void theMotivatingExamplesErrorFallsAsOneOverN(int n, double expected) {
        DenseTensor tensor = threeScales(n);
        Approximation<MultiresTensor> result =
                Solver.alternating().withSweeps(1).decompose(tensor, Grid.of(tensor.shape(), 2, 2), CP, ranks(1));
        assertThat(Tensors.relativeError(result.tensor(), tensor)).isCloseTo(expected, withinPercentage(0.2));
    }

    @Test
    void plainRankTwoLosesOneOfTheThreeScales() {
        DenseTensor tensor = threeScales(64);
        assertThat(CP.approximate(tensor, Truncation.toRanks(Ranks.of(2))).error() / tensor.norm())
                .isCloseTo(Math.sqrt(1 / 3.0), withinPercentage(0.5));
    }

    @Test
    void levelwiseRecoversEveryLevelFromANearbyStart() {
        int[] ranks = {0, 0, 0, 8, 0, 10, 10, 10};
        Grid grid = Grid.of(Shape.of(128, 128), 7, 2);
        Random random = new Random(1);
        List<Optional<BaseTensor>> levels = new ArrayList<>();
        List<Optional<BaseTensor>> guesses = new ArrayList<>();
        for (int k = 0; k < ranks.length; k++) {
            Optional<BaseTensor> level = Optional.empty();
            Shape shape = grid.shape(k);
            if (ranks[k] > 0) {
                BaseTensor raw = LOWRANK.approximate(
                                Tensors.gaussian(shape, random), Truncation.toRanks(Ranks.of(ranks[k])))
                        .tensor();
                level = Optional.of(raw.scale(1 / raw.norm()));
            }
            DenseTensor noise = Tensors.gaussian(shape, random);
            levels.add(level);
            guesses.add(level.map(exact -> LOWRANK.approximate(
                            exact.toDense().add(noise.scale(0.1 / noise.norm())), Truncation.EXACT)
                    .tensor()));
        }
        MultiresTensor found = Solver.levelwise()
                .withSweeps(1500)
                .withStart(MultiresTensor.of(grid, LOWRANK, guesses))
                .decompose(MultiresTensor.of(grid, LOWRANK, levels).toDense(), grid, LOWRANK, ranks(ranks))
                .tensor();
        for (int k = 0; k < ranks.length; k++) {
            if (ranks[k] > 0) {
                double error = found.levels()
                        .get(k)
                        .orElseThrow()
                        .toDense()
                        .subtract(levels.get(k).orElseThrow().toDense())
                        .norm();
                assertThat(error).as("level %d", k).isLessThan(1e-13);
            }
        }
    }
}
