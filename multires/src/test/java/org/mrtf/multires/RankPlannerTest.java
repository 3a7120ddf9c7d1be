package org.mrtf.multires;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mrtf.multires.Tensors.TT;
import static org.mrtf.multires.Tensors.ranks;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

class RankPlannerTest {
    private final Grid grid = Grid.of(Shape.of(37, 42, 20), 2, 2, 3, 2);
    private final MultiresTensor multiscale = Tensors.multiscale(grid, new Random(3), 4, 2, 1);
    private final DenseTensor dense = multiscale.toDense();

    @Test
    void thePlannerFindsLevelsThatThePlainFormatCannotMatch() {
        double tolerance = 0.01 * dense.norm();
        MultiresTensor planned = RankPlanner.of(List.of(TT))
                .withBatch(2, 3, 2)
                .withDepth(2)
                .withinError(dense, tolerance)
                .tensor();
        assertThat(Tensors.relativeError(planned, dense)).isLessThanOrEqualTo(0.01);
        assertThat(planned.numbers())
                .isLessThan(TT.approximate(dense, Truncation.toTolerance(tolerance))
                                .tensor()
                                .numbers()
                        / 2);
    }

    @Test
    void thePlannerFindsLevelsInACompressedInput() {
        MultiresTensor plain = MultiresTensor.of(multiscale.toBaseTensor());
        MultiresTensor planned = RankPlanner.of(List.of(TT))
                .withBatch(2, 3, 2)
                .withDepth(2)
                .withinError(plain, 0.01 * dense.norm())
                .tensor();
        assertThat(Tensors.relativeError(planned, dense)).isLessThanOrEqualTo(0.01);
        assertThat(planned.numbers()).isLessThan(plain.numbers() / 2);
    }

    @Test
    void thePlannerKeepsDepthZeroAndFindsTheModeOrderWhereLevelsDoNotPay() {
        DenseTensor shuffled =
                Tensors.train(Shape.of(20, 22, 24), 3, new Random(2)).toDense().permute(1, 0, 2);
        MultiresTensor planned = RankPlanner.of(List.of(TT))
                .withinError(shuffled, 1e-3 * shuffled.norm())
                .tensor();
        assertThat(planned.grid().depth()).isZero();
        assertThat(planned.numbers()).isEqualTo(20 * 3 + 3 * 22 * 3 + 3 * 24);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.95, 1.05})
    void thePlannerLandsOnTheCallersMeasure(double bias) {
        DenseTensor noise = Tensors.gaussian(Shape.of(150, 160), new Random(4));
        double allowed = 0.5 * noise.norm();
        ToDoubleFunction<MultiresTensor> used =
                tensor -> bias * tensor.toDense().subtract(noise).norm() / allowed;
        MultiresTensor planned = RankPlanner.of(List.of(Tensors.LOWRANK))
                .withDepth(0)
                .withinError(noise, allowed, used)
                .tensor();
        assertThat(used.applyAsDouble(planned)).isBetween(0.97, 1.0);
    }

    /** Raising all twelve ranks of a Tucker tensor from 1 to 2 would take ten times the numbers allowed. */
    @ParameterizedTest
    @ValueSource(strings = {"tt", "tucker"})
    void aCountOfNumbersIsPutToUseOnADozenModes(String id) {
        DenseTensor waves = DenseTensor.generate(Shape.of(4096), at -> 2 + Math.sin(at[0] / 300.0))
                .reshape(Shape.of(2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2));
        MultiresTensor planned = RankPlanner.of(List.of(BaseFormats.installed().get(id)))
                .withinNumbers(waves, 350)
                .tensor();
        assertThat(planned.numbers()).isBetween(1L, 350L);
        assertThat(Tensors.relativeError(planned, waves)).isLessThan(0.35);
    }

    /** Smooth along mode 0, and constant on runs of four along mode 1. */
    private static DenseTensor smoothAndStepped() {
        Grid grid = Grid.of(Shape.of(64, 64), 2, 2).withExt(ExtKind.COSINE, ExtKind.BLOCK);
        return Tensors.multiscale(grid, new Random(7), 12, 0, 0).toDense();
    }

    @Test
    void autoChoosesTheKindOfEachMode() {
        DenseTensor target = smoothAndStepped();
        RankPlanner planner = RankPlanner.of(List.of(Tensors.LOWRANK));
        double tolerance = 1e-3 * target.norm();
        MultiresTensor planned =
                planner.withExt(ExtKind.AUTO).withinError(target, tolerance).tensor();
        assertThat(planned.grid().extKinds()).containsExactly(ExtKind.COSINE, ExtKind.BLOCK);
        assertThat(planned.numbers()).isLessThan(12 * (64 + 64) / 2);
        assertThat(Tensors.relativeError(planned, target)).isLessThanOrEqualTo(1e-3);
        assertThat(planner.withinError(target, tolerance).tensor().grid().extKinds())
                .containsOnly(ExtKind.BLOCK);
    }

    @Test
    void autoChoosesForACompressedInputAndLeavesGivenKindsAlone() {
        DenseTensor target = smoothAndStepped();
        MultiresTensor plain = MultiresTensor.of(
                TT.approximate(target, Truncation.toRanks(Ranks.of(12))).tensor());
        MultiresTensor planned = RankPlanner.of(List.of(TT))
                .withExt(ExtKind.AUTO)
                .withinError(plain, 1e-3 * target.norm())
                .tensor();
        assertThat(planned.numbers()).isLessThan(12 * (64 + 64) / 2);
        assertThat(Grid.of(target.shape(), 2, 2)
                        .withExtFor(target, ExtKind.AUTO, ExtKind.COSINE)
                        .extKinds())
                .containsExactly(ExtKind.COSINE, ExtKind.COSINE);
    }

    /** Few spectra and rough images, where an equal share of the error for each bond is far from the best. */
    @ParameterizedTest
    @ValueSource(doubles = {0.45, 0.25, 0.12})
    void thePlannerMatchesAnExhaustiveSearchOfThePlainFormat(double error) {
        Random random = new Random(8);
        DenseTensor cube = DenseTensor.zeros(Shape.of(14, 9, 18));
        for (int term = 0; term < 30; term++) {
            cube = cube.add(Tensors.train(cube.shape(), 1, random).toDense().scale(Math.pow(0.85, term)));
        }
        double[] bands = {1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.01, 0.01};
        cube = cube.mapAxis(1, ModeMap.diagonal(bands));
        double tolerance = error * cube.norm();
        long fewest = Long.MAX_VALUE;
        for (BaseFormat order : TT.variants(cube.shape())) {
            for (int ranks = 0; ranks < 14 * 14; ranks++) {
                Approximation<BaseTensor> plain =
                        order.approximate(cube, Truncation.toRanks(Ranks.of(1 + ranks / 14, 1 + ranks % 14)));
                fewest = plain.error() <= tolerance
                        ? Math.min(fewest, plain.tensor().numbers())
                        : fewest;
            }
        }
        Approximation<MultiresTensor> planned =
                RankPlanner.of(List.of(TT)).withDepth(0).withinError(cube, tolerance);
        assertThat(Tensors.relativeError(planned.tensor(), cube)).isLessThanOrEqualTo(error);
        assertThat(planned.tensor().numbers()).isLessThanOrEqualTo(fewest);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1e-9})
    void theCoarseLevelsOfAGivenDepthHoldTheCoarsePicture(double error) {
        DenseTensor hill = DenseTensor.generate(Shape.of(48, 40), at -> 1 / (1 + (at[0] + at[1]) / 30.0));
        MultiresTensor planned = RankPlanner.of(List.of(TT))
                .withDepth(2)
                .withinError(hill, error * hill.norm())
                .tensor();
        assertThat(Tensors.relativeError(planned, hill)).isLessThanOrEqualTo(error);
        assertThat(Tensors.relativeError(planned.upToLevel(1), hill)).isLessThanOrEqualTo(0.1);
    }
}
