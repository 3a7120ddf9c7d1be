package org.mrtf.multires;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.mrtf.multires.Tensors.CP;
import static org.mrtf.multires.Tensors.TT;
import static org.mrtf.multires.Tensors.ranks;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.multires.rank.LayoutComparison;
import org.mrtf.multires.rank.LevelLayout;
import org.mrtf.multires.rank.RankGoal;
import org.mrtf.multires.rank.ScoredLayout;

class SolverTest {
    private final Grid grid = Grid.of(Shape.of(37, 42, 20), 2, 2, 3, 2);
    private final MultiresTensor multiscale = Tensors.multiscale(grid, new Random(3), 4, 2, 1);
    private final DenseTensor dense = multiscale.toDense();

    @Test
    void fastRecoversExactLevels() {
        assertThat(Tensors.relativeError(
                        Solver.fast()
                                .withSweeps(30)
                                .decompose(dense, grid, TT, multiscale.ranks())
                                .tensor(),
                        dense))
                .isLessThan(1e-8);
    }

    /** Large enough for a train's refiner to leave its near core alone in some steps. */
    @Test
    void fastReportsItsErrorAndConvergesOnALargeTarget() {
        Grid large = Grid.of(Shape.of(160, 165, 162), 1, 2);
        MultiresTensor exact = Tensors.multiscale(large, new Random(5), 3, 3);
        DenseTensor target = exact.toDense();
        Approximation<MultiresTensor> rough = Solver.fast().withSweeps(4).decompose(target, large, TT, ranks(3, 2));
        assertThat(rough.error() / target.norm())
                .isCloseTo(Tensors.relativeError(rough.tensor(), target), within(1e-9));
        assertThat(Solver.fast()
                        .withSweeps(14)
                        .decompose(target, large, TT, ranks(3))
                        .error())
                .isLessThan(1e-3);
    }

    /** Noise of equal energy on every scale, as in photographs. */
    @Test
    void fastPassesTwentyFullSweepsWithSixtyCheapOnes() {
        Grid deep = Grid.of(Shape.of(128, 128), 4, 2);
        DenseTensor picture =
                Tensors.multiscale(deep, new Random(1), 8, 16, 32, 64, 128).toDense();
        double alternating = Solver.alternating()
                .withSweeps(20)
                .decompose(picture, deep, TT, ranks(8))
                .error();
        assertThat(Solver.fast()
                        .withSweeps(60)
                        .decompose(picture, deep, TT, ranks(8))
                        .error())
                .isLessThan(alternating);
    }

    @Test
    void alternatingGivesTheSameLevelsFromDenseAndCompressedInput() {
        Solver solver = Solver.alternating().withSweeps(4);
        Shape shape = Shape.of(37, 42);
        Grid flat = Grid.of(shape, 2, 2);
        MultiresTensor input = MultiresTensor.of(Tensors.train(shape, 9, new Random(1)));
        DenseTensor fromDense =
                solver.decompose(input.toDense(), flat, TT, ranks(2)).tensor().toDense();
        assertThat(Tensors.relativeError(
                        solver.decompose(input, flat, TT, ranks(2)).tensor(), fromDense))
                .isLessThan(1e-10);
    }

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

    @Test
    void thePlainFormatCompetesEvenWhereTheSampleFavoursLevels() {
        DenseTensor plain = Tensors.train(Shape.of(40, 44), 3, new Random(6)).toDense();
        RankGoal goal = new RankGoal.WithinError(1e-3 * plain.norm());
        try (LayoutComparison contest = new LayoutComparison(plain, goal, -1, 1, Progress.NONE)) {
            contest.enter(new ScoredLayout(new LevelLayout(TT, List.of(2, 2)), 1, true), true, true);
            assertThat(contest.winner().numbers()).isEqualTo(3 * (40 + 44));
        }
    }

    @Test
    void aFormatThatTrailsOnTheSampleIsStillAFinalist() {
        List<ScoredLayout> ranked = Stream.of(TT, TT, TT, TT, CP)
                .map(format -> new ScoredLayout(new LevelLayout(format, List.of(2)), 1, false))
                .toList();
        assertThat(RankPlanner.finalists(ranked))
                .extracting(trial -> trial.layout().format().id())
                .containsExactly("tt", "cp", "tt", "tt");
    }

    @Test
    void cpIsSafeWhenItsNormalEquationsAreSingular() {
        DenseTensor rankOne =
                Tensors.train(Shape.of(6, 1, 5, 4), 1, new Random(1)).toDense();
        assertThat(CP.approximate(rankOne, Truncation.toRanks(Ranks.of(9)))
                        .tensor()
                        .toDense()
                        .subtract(rankOne)
                        .norm())
                .isLessThan(1e-9);
    }

    @Test
    void operandsInOtherFormatsAreConvertedAndOtherShapesAreRefused() {
        MultiresTensor other = MultiresTensor.of(
                CP.approximate(dense, Truncation.toRanks(Ranks.of(2))).tensor());
        assertThat(Tensors.relativeError(multiscale.add(other), dense.add(other.toDense())))
                .isLessThan(1e-12);
        assertThatThrownBy(() -> multiscale.add(multiscale.contract(2, new double[20])))
                .hasMessageContaining("37x42x20")
                .hasMessageContaining("37x42x1");
    }

    @Test
    void aListenerCanCancel() {
        Solver solver = Solver.fast().withProgress(fraction -> {
            throw new CancellationException();
        });
        assertThatThrownBy(() -> solver.decompose(dense, grid, TT, ranks(2))).isInstanceOf(CancellationException.class);
    }
}
