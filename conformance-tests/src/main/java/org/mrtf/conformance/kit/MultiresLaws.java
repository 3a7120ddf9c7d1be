package org.mrtf.conformance.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Region;
import org.mrtf.api.Truncation;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.multires.RankPlanner;
import org.mrtf.multires.Solver;

/** What the framework builds on a format: arithmetic on levels, the solvers and the planner. */
final class MultiresLaws {
    private MultiresLaws() {}

    static void arithmetic(Sample sample) {
        Grid grid = sample.grid();
        MultiresTensor a = sample.multires(grid);
        MultiresTensor b = sample.multires(sample.random().nextBoolean() ? grid : sample.grid());
        DenseTensor x = Definitions.sumOfLevels(a);
        DenseTensor y = Definitions.sumOfLevels(b);
        double size = (1 + x.norm()) * (1 + y.norm());
        new Law("a multiresolution tensor is the sum of its levels").same(a.toDense(), x);
        new Law("the levels add up in the base format").same(a.toBaseTensor().toDense(), x);
        new Law("the multiresolution sum").same(a.add(b).toDense(), x.add(y), size);
        new Law("the multiresolution difference").same(a.subtract(b.scale(3)).toDense(), x.subtract(y.scale(3)), size);
        new Law("the multiresolution Hadamard product").same(a.hadamard(b).toDense(), x.hadamard(y), size);
        new Law("the multiresolution inner product").same(a.inner(b), x.inner(y), size);
        new Law("the multiresolution norm").same(a.norm(), x.norm(), size);
        int mode = sample.random().nextInt(grid.shape().modes());
        double[] vector = sample.vector(mode);
        new Law("the multiresolution contraction")
                .same(a.contract(mode, vector).toDense(), Definitions.contract(x, mode, vector), size);
        Region region = sample.region();
        Law slices = new Law("multiresolution slices and entries");
        slices.same(a.toDense(region), x.slice(region));
        slices.same(a.slice(region).toDense(), x.slice(region));
        slices.same(
                a.entry(IntStream.range(0, grid.shape().modes())
                        .mapToLong(region::start)
                        .toArray()),
                x.slice(region).values().get(0),
                size);
        new Law("block means of a multiresolution tensor")
                .same(a.toDense(grid.ave(grid.depth(), 0)), Definitions.ave(x, grid, grid.depth(), 0));
        MultiresTensor variant = MultiresTensor.of(
                sample.variant().approximate(y, Truncation.EXACT).tensor());
        new Law("operands in different variants are brought together")
                .same(variant.add(a).toDense(), x.add(y), size);
    }

    static void rounding(Sample sample) {
        Grid grid = sample.grid();
        MultiresTensor a = sample.multires(grid);
        MultiresTensor b = sample.multires(grid);
        double tolerance = Math.max(1e-3, sample.tolerance());
        within("multiresolution rounding", a.add(b).round(tolerance), a.add(b).toDense(), tolerance);
        within(
                "the rounded multiresolution Hadamard product",
                a.hadamard(b, tolerance),
                a.toDense().hadamard(b.toDense()),
                tolerance);

        BaseTensor large = sample.tensor(grid.shape(0)).scale(1e3);
        List<Optional<BaseTensor>> levels =
                new ArrayList<>(MultiresTensor.zero(grid, sample.format()).levels());
        levels.set(0, Optional.of(large));
        levels.set(
                grid.depth(),
                Optional.of(large.mapModes(grid.ext(0, grid.depth())).scale(-1).add(sample.tensor())));
        MultiresTensor cancelling = MultiresTensor.of(grid, sample.format(), levels);
        within("rounding of levels that cancel", cancelling.round(tolerance), cancelling.toDense(), tolerance);

        Approximation<MultiresTensor> capped = a.add(b).round(List.of(Ranks.of(1)));
        Law law = new Law("multiresolution rounding to ranks");
        law.holds(
                capped.tensor().ranks().stream().allMatch(ranks -> ranks.max() <= 1),
                "it gave " + capped.tensor().ranks());
        law.atMost(
                law.distance(capped.tensor().toDense(), a.add(b).toDense()), capped.error(), 1 + a.norm() + b.norm());
    }

    private static void within(
            String operation, Approximation<MultiresTensor> result, DenseTensor exact, double tolerance) {
        Law law = new Law(operation + " keeps its bound");
        double size = 1e3 * (1 + exact.norm());
        law.atMost(law.distance(result.tensor().toDense(), exact), result.error(), size);
        law.atMost(result.error(), tolerance * exact.norm(), size);
    }

    static void solvers(Sample sample) {
        Grid grid = sample.grid();
        MultiresTensor compressed = sample.multires(sample.grid());
        DenseTensor dense = compressed.toDense();
        List<Ranks> ranks = IntStream.rangeClosed(0, grid.depth())
                .mapToObj(k -> Ranks.of(k == grid.depth() ? 1 : sample.random().nextInt(3)))
                .toList();
        for (Solver kind : List.of(Solver.fast(), Solver.alternating(), Solver.levelwise())) {
            Solver solver = kind.withSweeps(3);
            for (Approximation<MultiresTensor> result : List.of(
                    solver.decompose(dense, grid, sample.variant(), ranks),
                    solver.decompose(compressed, grid, sample.format(), ranks))) {
                Law law = new Law("the " + solver + " solver keeps to its ranks and tells its error");
                law.same(
                        result.error(),
                        law.distance(Definitions.sumOfLevels(result.tensor()), dense),
                        1e3 * dense.norm());
                law.holds(
                        IntStream.rangeClosed(0, grid.depth())
                                .allMatch(k -> result.tensor().ranks().get(k).max()
                                        <= ranks.get(k).max()),
                        "it gave " + result.tensor().ranks());
            }
        }
        Law exact = new Law("the alternating solver is exact when the finest rank is unlimited");
        exact.same(
                Solver.alternating()
                        .withSweeps(1)
                        .decompose(dense, grid, sample.format(), List.of(Ranks.UNLIMITED))
                        .tensor()
                        .toDense(),
                dense);
    }

    static void planner(Sample sample) {
        DenseTensor dense =
                sample.multires(sample.grid()).toDense().add(sample.dense().scale(0.1));
        RankPlanner planner = RankPlanner.of(List.of(sample.format()));
        double tolerance = sample.tolerance() * dense.norm();
        Law law = new Law("the planner meets its goal");
        law.atMost(
                law.distance(planner.withinError(dense, tolerance).tensor().toDense(), dense), tolerance, dense.norm());
        long budget = dense.count() / 2;
        long numbers = planner.withinNumbers(dense, budget).tensor().numbers();
        law.holds(numbers <= budget, numbers + " numbers are over " + budget);
    }
}
