package org.mrtf.format.tucker;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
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
import org.mrtf.linalg.Unfolding;
import org.mrtf.linalg.internal.SequentialTruncation;

/**
 * A core with a factor on some of its modes. A variant is the set of modes that go without one. Only modes with a factor
 * have a rank, and ranks are listed in the order of those modes.
 */
public final class TuckerFormat implements BaseFormat {
    /** Up to this many modes every set is a variant. */
    private static final int FEW_MODES = 4;

    private static final int HOOI_PASSES = 2;

    /** HOOI's error comes from a difference of squares, which is noise below this share of the norm. */
    private static final double MIN_HOOI_ERROR = 1e-3;

    private final Set<Integer> bareModes;

    public TuckerFormat() {
        this(Set.of());
    }

    TuckerFormat(Set<Integer> bareModes) {
        this.bareModes = new TreeSet<>(bareModes);
    }

    @Override
    public String id() {
        return "tucker";
    }

    @Override
    public String description() {
        return "Tucker (ST-HOSVD and HOOI); any mode may go without a factor";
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
    public String variant() {
        return bareModes.isEmpty()
                ? ""
                : "no factor on modes "
                        + bareModes.stream().map(String::valueOf).collect(Collectors.joining(","));
    }

    @Override
    public boolean combinesWith(BaseFormat other) {
        return other instanceof TuckerFormat;
    }

    @Override
    public List<BaseFormat> variants(Shape shape) {
        int modes = shape.modes();
        List<BaseFormat> variants = new ArrayList<>();
        if (modes <= FEW_MODES) {
            IntStream.range(0, 1 << modes)
                    .forEach(set -> variants.add(bareWhere(modes, mode -> (set >> mode & 1) == 1)));
        } else {
            variants.add(new TuckerFormat());
            IntStream.rangeClosed(0, modes)
                    .forEach(factored -> variants.add(bareWhere(modes, mode -> mode != factored)));
        }
        return variants;
    }

    @Override
    public Optional<BaseFormat> withFactorsOn(Shape shape, Set<Integer> modes) {
        return Optional.of(bareWhere(shape.modes(), mode -> !modes.contains(mode)));
    }

    static TuckerFormat bareWhere(int modes, IntPredicate bare) {
        return new TuckerFormat(IntStream.range(0, modes).filter(bare).boxed().collect(Collectors.toSet()));
    }

    int[] factoredModes(Shape shape) {
        return IntStream.range(0, shape.modes())
                .filter(mode -> !bareModes.contains(mode))
                .toArray();
    }

    @Override
    public BaseTensor zero(Shape shape) {
        Map<Integer, Matrix> factors = new TreeMap<>();
        Shape core = shape;
        for (int mode : factoredModes(shape)) {
            factors.put(mode, Matrix.zeros(shape.intSize(mode), 1));
            core = core.withSize(mode, 1);
        }
        return new TuckerTensor(DenseTensor.zeros(core), factors);
    }

    /** ST-HOSVD, and then HOOI where the rank caps leave more error than the tolerance. */
    @Override
    public Approximation<BaseTensor> approximate(DenseTensor dense, Truncation truncation) {
        int[] modes = factoredModes(dense.shape());
        Approximation<TuckerTensor> start = truncateInTurn(modes.length == 0 ? dense.copy() : dense, modes, truncation);
        double norm = dense.norm();
        double lost = start.error() / norm;
        if (modes.length < 2 || start.error() <= truncation.tolerance() || !(lost > MIN_HOOI_ERROR)) {
            return new Approximation<>(start.tensor(), start.error());
        }
        Refiner hooi =
                new TuckerRefiner(this, dense.shape(), dense, start.tensor().ranks(), start.tensor());
        BaseTensor best = start.tensor();
        for (int pass = 0; pass < HOOI_PASSES; pass++) {
            best = hooi.refine(List.of()).tensor();
        }
        double kept = best.norm() / norm;
        return new Approximation<>(best, norm * Math.sqrt(Math.max(0, 1 - kept * kept)));
    }

    /** The sequentially truncated HOSVD. */
    static Approximation<TuckerTensor> truncateInTurn(DenseTensor dense, int[] modes, Truncation truncation) {
        Map<Integer, Matrix> factors = new TreeMap<>();
        DenseTensor core = dense;
        SequentialTruncation budget = new SequentialTruncation(truncation.tolerance(), modes.length);
        for (int i = 0; i < modes.length; i++) {
            Matrix basis = budget.truncate(
                    Unfolding.of(core, modes[i]), truncation.ranks().get(i));
            factors.put(modes[i], basis);
            core = Unfolding.multiply(core, modes[i], basis.transpose());
        }
        return new Approximation<>(new TuckerTensor(core, factors), budget.spent());
    }

    @Override
    public BaseTensor fromParts(Shape shape, List<Part> parts) {
        if (parts.isEmpty() || parts.get(0).roles().size() != shape.modes()) {
            throw new IllegalArgumentException(
                    "a Tucker tensor of " + shape.modes() + " modes starts with a core of as many axes");
        }
        List<Integer> roles = parts.get(0).roles();
        DenseTensor core = parts.get(0)
                .require(
                        "core",
                        shape,
                        IntStream.range(0, shape.modes())
                                .map(mode -> roles.get(mode) == Part.RANK ? Part.RANK : mode)
                                .toArray());
        int[] modes = IntStream.range(0, shape.modes())
                .filter(mode -> roles.get(mode) == Part.RANK)
                .toArray();
        if (parts.size() != modes.length + 1) {
            throw new IllegalArgumentException(
                    "a core with " + modes.length + " rank axes needs as many factors, not " + (parts.size() - 1));
        }
        Map<Integer, Matrix> factors = new TreeMap<>();
        for (int i = 0; i < modes.length; i++) {
            Matrix factor = Matrix.of(parts.get(i + 1).require("factor_" + modes[i], shape, modes[i], Part.RANK), 1);
            if (factor.columns() != core.shape().size(modes[i])) {
                throw new IllegalArgumentException("factor_" + modes[i] + " of rank " + factor.columns()
                        + " does not fit a core of shape " + core.shape());
            }
            factors.put(modes[i], factor);
        }
        return new TuckerTensor(core, factors);
    }

    @Override
    public Optional<Refiner> refiner(
            Shape shape, @Nullable DenseTensor target, Ranks ranks, @Nullable BaseTensor start) {
        return Optional.of(new TuckerRefiner(this, shape, target, ranks, start));
    }
}
