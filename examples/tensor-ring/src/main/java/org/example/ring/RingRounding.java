package org.example.ring;

import static org.example.ring.Cores.left;
import static org.example.ring.Cores.right;
import static org.example.ring.Cores.size;

import java.util.Arrays;
import java.util.List;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

/**
 * Rounds in two ways and takes the better. Building the ring anew can lower the ring rank, but may miss a structure
 * that the ring already has. Trimming keeps the closing bond, and so keeps any tolerance that the caps allow it to.
 */
final class RingRounding {
    private RingRounding() {}

    static Fit round(Ring ring, Truncation truncation) {
        // No rank rises, so neither does the storage.
        int[] caps = ring.ranks().toArray();
        Arrays.setAll(caps, bond -> Math.min(caps[bond], truncation.ranks().get(bond)));
        Truncation capped = new Truncation(Ranks.of(caps), truncation.tolerance());
        List<DenseTensor> train = Trains.unroll(ring);
        Fit rebuilt = RingSvd.of(ring.shape(), train, capped);
        if (ring.ringRank() == 1 || ring.ringRank() > caps[caps.length - 1]) {
            return rebuilt;
        }
        return rebuilt.orBetter(
                trim(ring, capped), capped.tolerance(), train.get(0).norm());
    }

    /** Cuts the closing bond, and rounds the train whose first and last modes take in its two ends. */
    private static Fit trim(Ring ring, Truncation truncation) {
        int last = ring.modes() - 1;
        Ring open = Ring.of(ring.modes(), k -> {
            DenseTensor core = ring.core(k);
            int left = k == 0 ? 1 : left(core);
            int right = k == last ? 1 : right(core);
            return core.reshape(Shape.of(left, core.count() / (left * right), right));
        });
        // A trace of R terms magnifies an error by at most the root of R.
        int ringRank = ring.ringRank();
        double growth = Math.sqrt(ringRank);
        int[] caps = truncation.ranks().toArray();
        caps[last] = 1;
        Fit fit = round(open, new Truncation(Ranks.of(caps), truncation.tolerance() / growth));
        Ring closed = Ring.of(ring.modes(), k -> {
            DenseTensor core = fit.ring().core(k);
            return core.reshape(
                    Shape.of(k == 0 ? ringRank : left(core), size(ring.core(k)), k == last ? ringRank : right(core)));
        });
        // The bound is loose, so measure before giving up on the tolerance.
        double bound = growth * fit.error();
        return new Fit(
                closed,
                bound <= truncation.tolerance()
                        ? bound
                        : ring.add(closed.scale(-1)).norm());
    }
}
