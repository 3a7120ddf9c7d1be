package org.mrtf.format.tt.internal;

import java.util.List;
import org.mrtf.api.DenseTensor;
import org.mrtf.linalg.Matrix;

/** One subtracted train, projected on all but one of the cores that a {@link TtRefiner} is sweeping over. */
final class TermProjection {
    private final List<Core> term;
    private final Core[] cores;
    private final boolean rightward;

    /** For each core, the overlap of the term and the train on the side that the sweep has yet to reach. */
    private final Matrix[] ahead;

    private Matrix behind = Matrix.identity(1);

    /** The term's present core with {@link #behind} multiplied in. */
    private Core reached;

    TermProjection(List<Core> term, Core[] cores, boolean rightward) {
        this.term = term;
        this.cores = cores;
        this.rightward = rightward;
        int last = cores.length - 1;
        ahead = new Matrix[cores.length];
        ahead[rightward ? last : 0] = Matrix.identity(1);
        for (int step = 0; step < last; step++) {
            int k = rightward ? last - step : step;
            ahead[rightward ? k - 1 : k + 1] = overlap(absorb(k, ahead[k], !rightward), k, !rightward);
        }
        reached = term.get(0);
    }

    /** The projection for core k. */
    DenseTensor onto(int k) {
        reached = absorb(k, behind, rightward);
        return (rightward ? reached.before(ahead[k]) : reached.after(ahead[k])).values();
    }

    /** Moves on once core k has its new, orthonormal value. */
    void pass(int k) {
        behind = overlap(reached, k, rightward);
    }

    /** Moves past a core that stays as it is. */
    void skip(int k) {
        reached = absorb(k, behind, rightward);
        pass(k);
    }

    private Core absorb(int k, Matrix overlap, boolean fromLeft) {
        return fromLeft ? term.get(k).after(overlap) : term.get(k).before(overlap);
    }

    private Matrix overlap(Core absorbed, int k, boolean fromLeft) {
        return fromLeft ? cores[k].leftOverlap(absorbed) : cores[k].rightOverlap(absorbed);
    }
}
