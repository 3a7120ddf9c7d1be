package org.mrtf.format.tt.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.api.internal.Parallel;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.internal.AlternatingRefiner;
import org.mrtf.linalg.internal.PassSchedule;

/**
 * Alternating least squares on the cores. A step goes once along the train, the other way from the last step, and so
 * reads the dense target once: the contractions that one step ends with are the ones that the next needs.
 *
 * <p>Only a change of the near core needs that pass, so a {@link PassSchedule} says on which round trips it is updated.
 */
final class TtRefiner extends AlternatingRefiner {
    private static final long SEED = 1;

    private final TtFormat format;
    private final Core[] cores;
    private final int last;
    private final @Nullable TargetProjections target;
    private boolean rightward;
    private final PassSchedule schedule;
    private boolean skipsNear;

    TtRefiner(TtFormat format, Shape shape, @Nullable DenseTensor dense, Ranks caps, @Nullable BaseTensor start) {
        super(start == null ? 1 : 0);
        this.format = format;
        int[] order = format.order(shape.modes());
        Shape ordered = shape.permute(order);
        cores = orthogonalStart(ordered, feasible(ordered, caps), start);
        last = cores.length - 1;
        long numbers = new TensorTrain(format, List.of(cores)).numbers();
        schedule = new PassSchedule(last < 2 || dense == null ? 0 : dense.count(), numbers, start != null);
        target = dense == null ? null : new TargetProjections(dense, order, cores);
    }

    /** The caps, lowered until no core has more rank on one side than it can carry; entry k is left of core k. */
    private static int[] feasible(Shape shape, Ranks caps) {
        int modes = shape.modes();
        int[] ranks = new int[modes + 1];
        ranks[0] = 1;
        ranks[modes] = 1;
        for (int k = 1; k < modes; k++) {
            ranks[k] = (int) Math.min(caps.get(k - 1), ranks[k - 1] * shape.size(k - 1));
        }
        for (int k = modes - 1; k > 0; k--) {
            ranks[k] = (int) Math.min(ranks[k], ranks[k + 1] * shape.size(k));
        }
        return ranks;
    }

    /** Cores with orthonormal columns that span the start's, filled up to the ranks with random directions. */
    private static Core[] orthogonalStart(Shape shape, int[] ranks, @Nullable BaseTensor start) {
        Core[] cores = new Core[shape.modes()];
        List<Core> known = start == null ? null : ((TensorTrain) within(start, ranks)).cores();
        Matrix carry = Matrix.identity(1);
        for (int k = 0; k < cores.length; k++) {
            Matrix kept = known == null ? null : known.get(k).after(carry).tall();
            int rows = ranks[k] * shape.intSize(k);
            int missing = ranks[k + 1] - (kept == null ? 0 : kept.columns());
            Matrix guess = kept;
            if (guess == null || missing > 0) {
                Matrix random = Matrix.random(rows, missing, SEED + 31L * ranks[k + 1] + k);
                guess = kept == null ? random : kept.beside(random);
            }
            Matrix basis = Qr.basis(guess);
            cores[k] = Core.of(basis, ranks[k], ranks[k + 1]);
            if (kept != null) {
                carry = basis.transpose().times(kept);
            }
        }
        return cores;
    }

    private static BaseTensor within(BaseTensor start, int[] ranks) {
        int bonds = ranks.length - 2;
        Ranks own = start.ranks();
        return IntStream.range(0, bonds).allMatch(k -> own.get(k) <= ranks[k + 1])
                ? start
                : start.round(Truncation.toRanks(Ranks.of(Arrays.copyOfRange(ranks, 1, bonds + 1))))
                        .tensor();
    }

    @Override
    protected Step pass(List<BaseTensor> subtracted) {
        TermProjection[] terms = new TermProjection[subtracted.size()];
        Parallel.forEach(
                terms.length,
                i -> terms[i] = new TermProjection(((TensorTrain) subtracted.get(i)).cores(), cores, rightward));
        double innerWithTarget = 0;
        boolean towardsNear = target != null && target.near() == (rightward ? last : 0);
        if (towardsNear) {
            skipsNear = !schedule.isDue();
        }
        int first = skipsNear && !towardsNear ? 1 : 0;
        int end = skipsNear && towardsNear ? last - 1 : last;
        if (first > 0) {
            Parallel.forEach(terms.length, i -> terms[i].skip(rightward ? 0 : last));
        }
        for (int step = first; step <= end; step++) {
            int k = rightward ? step : last - step;
            int left = cores[k].left();
            int right = cores[k].right();
            Matrix ofTarget = target == null ? Matrix.zeros(left * cores[k].size(), right) : target.onto(k);
            Matrix solved = minusTerms(ofTarget, terms.length, i -> terms[i].onto(k));
            if (step == end) {
                cores[k] = Core.of(solved, left, right);
                innerWithTarget = solved.inner(ofTarget);
            } else {
                cores[k] = Core.of(
                        rightward
                                ? Qr.basis(solved)
                                : Qr.basis(Core.of(solved, left, right).wide().transpose())
                                        .transpose(),
                        left,
                        right);
                Parallel.forEach(terms.length, i -> terms[i].pass(k));
            }
        }
        rightward = !rightward;
        return new Step(new TensorTrain(format, List.of(cores)), innerWithTarget);
    }

    @Override
    public void close() {
        if (target != null) {
            target.close();
        }
    }
}
