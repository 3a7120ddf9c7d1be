package org.mrtf.format.tt.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.internal.SequentialTruncation;

/** Tensor trains (Oseledets 2011). A variant is an order of the modes along the train. */
public final class TtFormat implements BaseFormat {
    /** Up to this many modes every order is a variant. */
    private static final int FEW_MODES = 4;

    /** Empty for the array's own order, whatever the number of modes. */
    private final int[] order;

    public TtFormat() {
        this(new int[0]);
    }

    private TtFormat(int[] order) {
        this.order = IntStream.range(0, order.length).allMatch(k -> order[k] == k) ? new int[0] : order;
    }

    @Override
    public String id() {
        return "tt";
    }

    @Override
    public String description() {
        return "tensor train (TT-SVD); any number of modes, in any order";
    }

    @Override
    public Optimality optimality() {
        return Optimality.QUASI_OPTIMAL;
    }

    @Override
    public boolean isClosed() {
        return true;
    }

    @Override
    public boolean supports(Shape shape) {
        return order.length == 0 ? shape.modes() >= 1 : shape.modes() == order.length;
    }

    @Override
    public String variant() {
        return order.length == 0
                ? ""
                : "modes " + Arrays.stream(order).mapToObj(Integer::toString).collect(Collectors.joining(","));
    }

    /** A train and its mirror image store the same numbers, so only one of each pair is listed. */
    @Override
    public List<BaseFormat> variants(Shape shape) {
        int modes = shape.modes();
        List<BaseFormat> variants = new ArrayList<>();
        if (modes <= FEW_MODES) {
            addOrders(new int[0], modes, variants);
        } else {
            variants.add(new TtFormat());
            variants.add(new TtFormat(
                    IntStream.range(0, modes).map(k -> (k + 1) % modes).toArray()));
            variants.add(new TtFormat(
                    IntStream.range(0, modes).map(k -> (k + modes - 1) % modes).toArray()));
        }
        return variants;
    }

    private static void addOrders(int[] prefix, int modes, List<BaseFormat> variants) {
        if (prefix.length == modes) {
            if (modes < 2 || prefix[0] < prefix[modes - 1]) {
                variants.add(new TtFormat(prefix));
            }
            return;
        }
        for (int mode = 0; mode < modes; mode++) {
            int[] longer = Arrays.copyOf(prefix, prefix.length + 1);
            longer[prefix.length] = mode;
            if (Arrays.stream(longer).distinct().count() == longer.length) {
                addOrders(longer, modes, variants);
            }
        }
    }

    /** The mode of each core. */
    int[] order(int modes) {
        return order.length == 0 ? IntStream.range(0, modes).toArray() : order.clone();
    }

    int modeOf(int core) {
        return order.length == 0 ? core : order[core];
    }

    int coreOf(int mode) {
        return order.length == 0
                ? mode
                : IntStream.range(0, order.length)
                        .filter(k -> order[k] == mode)
                        .findFirst()
                        .orElseThrow();
    }

    @Override
    public BaseTensor zero(Shape shape) {
        return new TensorTrain(
                this,
                Arrays.stream(order(shape.modes()))
                        .mapToObj(mode -> Core.of(Matrix.zeros(1, shape.intSize(mode)), 1, 1))
                        .toList());
    }

    /** TT-SVD from the last mode to the first. Each bond takes an equal share of the squared tolerance that is left. */
    @Override
    public Approximation<BaseTensor> approximate(DenseTensor dense, Truncation truncation) {
        DenseTensor ordered = dense.permute(order(dense.shape().modes()));
        Shape shape = ordered.shape();
        Core[] cores = new Core[shape.modes()];
        Matrix rest = Matrix.of(ordered, shape.modes());
        SequentialTruncation budget = new SequentialTruncation(truncation.tolerance(), cores.length - 1);
        for (int k = cores.length - 1; k > 0; k--) {
            Matrix unfolding = rest.reshape(rest.rows() / shape.intSize(k), shape.intSize(k) * rest.columns());
            Matrix basis =
                    budget.truncate(unfolding.transpose(), truncation.ranks().get(k - 1));
            cores[k] = Core.of(basis.transpose(), basis.columns(), rest.columns());
            rest = unfolding.times(basis);
        }
        cores[0] = Core.of(rest.copy(), 1, rest.columns());
        return new Approximation<>(new TensorTrain(this, List.of(cores)), budget.spent());
    }

    @Override
    public BaseTensor fromParts(Shape shape, List<Part> parts) {
        if (parts.isEmpty()
                || parts.size() != shape.modes()
                || parts.stream().anyMatch(part -> part.roles().size() != 3)) {
            throw new IllegalArgumentException(
                    "a tensor train of " + shape.modes() + " modes has as many cores, each with three axes");
        }
        int[] modes = parts.stream().mapToInt(part -> part.roles().get(1)).toArray();
        shape.permute(modes);
        List<Core> cores = new ArrayList<>();
        for (int k = 0; k < modes.length; k++) {
            Core core = new Core(parts.get(k).require("core_" + k, shape, Part.RANK, modes[k], Part.RANK));
            if (core.left() != (k == 0 ? 1 : cores.get(k - 1).right())
                    || (k == modes.length - 1 && core.right() != 1)) {
                throw new IllegalArgumentException("the ranks of core_" + k + ", of shape "
                        + core.values().shape() + ", do not fit its place in the train");
            }
            cores.add(core);
        }
        return new TensorTrain(new TtFormat(modes), cores);
    }

    @Override
    public Optional<Refiner> refiner(
            Shape shape, @Nullable DenseTensor target, Ranks ranks, @Nullable BaseTensor start) {
        return Optional.of(new TtRefiner(this, shape, target, ranks, start));
    }
}
