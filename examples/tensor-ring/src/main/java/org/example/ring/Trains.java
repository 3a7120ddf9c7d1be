package org.example.ring;

import static org.example.ring.Cores.left;
import static org.example.ring.Cores.right;
import static org.example.ring.Cores.size;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;

/** A ring has no orthogonal form, but a train has: norms, inner products and rounding go through one. */
final class Trains {
    private Trains() {}

    /**
     * The same tensor as a train, whose bonds carry the ring's index beside their own. All cores but the first have
     * orthonormal rows, so the first holds the norm.
     */
    static List<DenseTensor> unroll(Ring ring) {
        int ringRank = ring.ringRank();
        List<DenseTensor> train = new ArrayList<>();
        // What is still to be multiplied in, with the axes (bond, ring index, bond of the train).
        DenseTensor carry = Matrix.identity(ringRank).toTensor(ringRank, ringRank, 1);
        for (int k = ring.modes() - 1; k > 0; k--) {
            DenseTensor core = ring.core(k);
            DenseTensor joined = Cores.join(core, carry)
                    .reshape(Shape.of(left(core), size(core), ringRank, right(carry)))
                    .permute(0, 2, 1, 3);
            Qr qr = Qr.of(Matrix.of(joined, 2).transpose());
            int rank = qr.q().columns();
            train.add(0, qr.q().transpose().toTensor(rank, size(core), right(carry)));
            carry = qr.r().transpose().toTensor(left(core), ringRank, rank);
        }
        DenseTensor first = ring.core(0);
        Matrix closed = Matrix.of(first.permute(1, 2, 0), 1).times(Matrix.of(carry, 2));
        train.add(0, closed.toTensor(1, size(first), right(carry)));
        return train;
    }

    static double inner(List<DenseTensor> a, List<DenseTensor> b) {
        Matrix carry = Matrix.identity(1);
        for (int k = 0; k < a.size(); k++) {
            Matrix mine = Matrix.of(a.get(k), 2);
            Matrix theirs = carry.times(Matrix.of(b.get(k), 1)).reshape(mine.rows(), right(b.get(k)));
            carry = mine.transpose().times(theirs);
        }
        return carry.get(0, 0);
    }
}
