package org.example.ring;

import static org.example.ring.Cores.left;
import static org.example.ring.Cores.right;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

/**
 * The tensor with entries trace(G_0[i_0] G_1[i_1] ... G_last[i_last]). Core k has the axes (left rank, mode k, right
 * rank), and bond k is to its right. The last bond closes the ring; where that ring rank is 1, this is a tensor train.
 */
final class Ring implements BaseTensor {
    private static final BaseFormat FORMAT = new RingFormat();

    private final List<DenseTensor> cores;

    Ring(List<DenseTensor> cores) {
        this.cores = List.copyOf(cores);
        for (int k = 0; k < cores.size(); k++) {
            if (right(core(k)) < 1 || right(core(k)) != left(core(k + 1))) {
                throw new IllegalArgumentException("the cores on either side of bond " + k + " do not fit together");
            }
        }
    }

    static Ring of(int modes, IntFunction<DenseTensor> core) {
        return new Ring(IntStream.range(0, modes).mapToObj(core).toList());
    }

    static String partName(int mode) {
        return "core_" + mode;
    }

    int modes() {
        return cores.size();
    }

    /** Core k, counting on round the ring. */
    DenseTensor core(int k) {
        return cores.get(k % modes());
    }

    int ringRank() {
        return left(core(0));
    }

    Ring withCore(int mode, DenseTensor core) {
        return of(modes(), k -> k == mode ? core : core(k));
    }

    /** All cores but one joined into one, from the next onwards. Needs two modes. */
    DenseTensor chainWithout(int mode) {
        DenseTensor chain = core(mode + 1);
        for (int k = 2; k < modes(); k++) {
            chain = Cores.join(chain, core(mode + k));
        }
        return chain;
    }

    @Override
    public BaseFormat format() {
        return FORMAT;
    }

    @Override
    public Shape shape() {
        return Shape.of(cores.stream().mapToInt(Cores::size).toArray());
    }

    @Override
    public Ranks ranks() {
        return Ranks.of(cores.stream().mapToInt(Cores::right).toArray());
    }

    @Override
    public List<Part> parts() {
        return IntStream.range(0, modes())
                .mapToObj(k -> Part.of(partName(k), core(k), Part.RANK, k, Part.RANK))
                .toList();
    }

    @Override
    public DenseTensor toDense() {
        List<DenseTensor> train = ringRank() == 1 ? cores : Trains.unroll(this);
        return train.stream().reduce(Cores::join).orElseThrow().reshape(shape());
    }

    /** The terms share the closing bond, so the ring rank does not grow and rounding can undo A + A. */
    @Override
    public Ring add(BaseTensor other) {
        Ring term = operand(other);
        return of(modes(), k -> Cores.sum(core(k), term.core(k), k == 0, k == modes() - 1));
    }

    @Override
    public Ring scale(double factor) {
        return withCore(modes() - 1, core(modes() - 1).scale(factor));
    }

    @Override
    public Ring hadamard(BaseTensor other) {
        Ring factor = operand(other);
        return of(modes(), k -> Cores.kronecker(core(k), factor.core(k)));
    }

    @Override
    public double inner(BaseTensor other) {
        return Trains.inner(Trains.unroll(this), Trains.unroll(operand(other)));
    }

    @Override
    public double norm() {
        return Trains.unroll(this).get(0).norm();
    }

    @Override
    public Ring mapMode(int mode, ModeMap map) {
        return withCore(mode, cores.get(mode).mapAxis(1, map));
    }

    @Override
    public Approximation<BaseTensor> round(Truncation truncation) {
        return RingRounding.round(this, truncation).toApproximation();
    }

    private Ring operand(BaseTensor other) {
        if (other instanceof Ring ring && ring.shape().equals(shape())) {
            return ring;
        }
        throw new IllegalArgumentException("expected a tensor-ring of shape " + shape() + ", not a "
                + other.format().id() + " of shape " + other.shape());
    }
}
