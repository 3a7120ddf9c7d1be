package org.mrtf.conformance.kit;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Truncation;

/** The operations of a base format that discard something. */
final class TruncationLaws {
    private TruncationLaws() {}

    static void approximate(Sample sample) {
        BaseFormat variant = sample.variant();
        DenseTensor dense =
                sample.random().nextBoolean() ? sample.dense() : sample.tensor().toDense();
        check("approximate", sample, dense, truncation -> variant.approximate(dense, truncation));
        DenseTensor zero = DenseTensor.zeros(sample.shape());
        new Law("approximate takes the zero tensor")
                .same(variant.approximate(zero, Truncation.EXACT).tensor().toDense(), zero);
        double[] scratch = dense.toArray();
        BaseTensor kept = variant.approximate(DenseTensor.wrap(dense.shape(), scratch), Truncation.EXACT)
                .tensor();
        Arrays.fill(scratch, 0);
        new Law("approximate is exact at tolerance 0, and keeps no reference to its input").same(kept.toDense(), dense);
    }

    static void round(Sample sample) {
        BaseTensor a = sample.tensor();
        BaseTensor b = sample.tensor();
        BaseTensor sum = a.add(b.scale(0.1));
        check("round", sample, sum.toDense(), sum::round);
        check("the truncated add", sample, sum.toDense(), truncation -> a.add(b.scale(0.1), truncation));
        check(
                "the truncated hadamard",
                sample,
                a.toDense().hadamard(b.toDense()),
                truncation -> a.hadamard(b, truncation));
        BaseTensor twice = a.add(a);
        BaseTensor rounded =
                twice.round(Truncation.toTolerance(1e-6 * twice.norm())).tensor();
        new Law("round raises no rank")
                .holds(rounded.numbers() <= twice.numbers(), twice.ranks() + " became " + rounded.ranks());
        if (sample.format().optimality() != BaseFormat.Optimality.HEURISTIC) {
            new Law("a quasi-optimal round removes repeated terms")
                    .holds(
                            rounded.ranks().max() <= a.ranks().max(),
                            "A + A has ranks " + rounded.ranks() + " where A has " + a.ranks());
        }
        new Law("round takes a tensor that cancels to zero")
                .same(
                        a.add(a.scale(-1)).round(Truncation.EXACT).tensor().toDense(),
                        DenseTensor.zeros(sample.shape()),
                        1 + a.toDense().norm());
    }

    private static void check(
            String operation,
            Sample sample,
            DenseTensor exact,
            Function<Truncation, Approximation<BaseTensor>> truncate) {
        double size = Math.max(1, exact.norm());
        double tolerance = sample.tolerance() * exact.norm();
        int cap = 1 + sample.random().nextInt(3);
        Law honest = new Law(operation + " reports at least the error that it made");
        Law tolerant = new Law(operation + " stays within its tolerance");
        Approximation<BaseTensor> within = truncate.apply(Truncation.toTolerance(tolerance));
        double error = tolerant.distance(within.tensor().toDense(), exact);
        tolerant.atMost(error, tolerance, size);
        honest.atMost(error, within.error(), size);
        new Law(operation + " reports an error within its tolerance").atMost(within.error(), tolerance, size);
        for (Truncation truncation :
                List.of(Truncation.toRanks(Ranks.of(cap)), new Truncation(Ranks.of(cap), tolerance))) {
            Approximation<BaseTensor> capped = truncate.apply(truncation);
            new Law(operation + " keeps to its rank cap")
                    .holds(
                            capped.tensor().ranks().max() <= cap,
                            "ranks " + capped.tensor().ranks() + " are over " + cap);
            honest.atMost(honest.distance(capped.tensor().toDense(), exact), capped.error(), size);
        }
    }

    static void refine(Sample sample) {
        BaseFormat variant = sample.variant();
        DenseTensor dense = sample.dense();
        boolean hasTarget = sample.random().nextBoolean();
        BaseTensor term = variant.approximate(sample.dense(), Truncation.toRanks(Ranks.of(3)))
                .tensor();
        BaseTensor start = sample.random().nextBoolean() ? term : null;
        int cap = 1 + sample.random().nextInt(4);
        DenseTensor target = hasTarget ? dense : DenseTensor.zeros(sample.shape());
        DenseTensor residual = target.subtract(term.toDense());
        variant.refiner(sample.shape(), hasTarget ? dense : null, Ranks.of(cap), start)
                .ifPresent(refiner -> {
                    try (refiner) {
                        double before = residual.norm();
                        for (int step = 0; step < 4; step++) {
                            Refiner.Step next = refiner.refine(List.of(term));
                            DenseTensor values = next.tensor().toDense();
                            Law improves = new Law("a refiner's step does not raise the error");
                            double error = improves.distance(values, residual);
                            improves.atMost(error, before, 1e4 * (1 + residual.norm()));
                            new Law("a refiner reports the inner product with its target")
                                    .same(
                                            next.innerWithTarget(),
                                            values.inner(target),
                                            100 * target.norm() * values.norm());
                            new Law("a refiner keeps to its rank cap")
                                    .holds(
                                            next.tensor().ranks().max() <= cap,
                                            "it gave " + next.tensor().ranks());
                            before = error;
                        }
                    }
                });
    }
}
