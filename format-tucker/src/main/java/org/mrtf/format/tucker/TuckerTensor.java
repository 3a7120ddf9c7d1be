package org.mrtf.format.tucker;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Quantizer;
import org.mrtf.api.Ranks;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.api.internal.OperandChecks;
import org.mrtf.api.internal.Runs;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.Unfolding;

/** A core times a factor along each of the modes that have one. */
record TuckerTensor(DenseTensor core, Map<Integer, Matrix> factors) implements BaseTensor {
    TuckerTensor {
        factors = Collections.unmodifiableMap(new TreeMap<>(factors));
    }

    @Override
    public BaseFormat format() {
        return TuckerFormat.bareWhere(core.shape().modes(), mode -> !factors.containsKey(mode));
    }

    @Override
    public Shape shape() {
        long[] sizes = core.shape().sizes();
        factors.forEach((mode, factor) -> sizes[mode] = factor.rows());
        return Shape.of(sizes);
    }

    /** The rank of each factor; a bare core has none, and counts as rank 1. */
    @Override
    public Ranks ranks() {
        return factors.isEmpty()
                ? Ranks.of(1)
                : Ranks.of(factors.values().stream().mapToInt(Matrix::columns).toArray());
    }

    @Override
    public List<Part> parts() {
        List<Part> parts = new ArrayList<>();
        parts.add(Part.of(
                "core",
                core,
                IntStream.range(0, core.shape().modes())
                        .map(mode -> factors.containsKey(mode) ? Part.RANK : mode)
                        .toArray()));
        factors.forEach((mode, factor) -> parts.add(
                Part.of("factor_" + mode, factor.toTensor(factor.rows(), factor.columns()), mode, Part.RANK)));
        return List.copyOf(parts);
    }

    /** A tensor times a matrix along each of some modes, in the order that keeps it smallest on the way. */
    static DenseTensor multiply(DenseTensor tensor, Map<Integer, Matrix> matrices) {
        List<Map.Entry<Integer, Matrix>> steps = new ArrayList<>(matrices.entrySet());
        steps.sort(Comparator.comparingDouble(
                step -> (double) step.getValue().rows() / step.getValue().columns()));
        DenseTensor product = tensor;
        for (Map.Entry<Integer, Matrix> step : steps) {
            product = Unfolding.multiply(product, step.getKey(), step.getValue());
        }
        return product;
    }

    /** The same tensor with the factors of the other modes multiplied into the core. */
    private TuckerTensor keepingFactors(IntPredicate kept) {
        Map<Integer, Matrix> staying = new TreeMap<>();
        Map<Integer, Matrix> absorbed = new TreeMap<>();
        factors.forEach((mode, factor) -> (kept.test(mode) ? staying : absorbed).put(mode, factor));
        return new TuckerTensor(multiply(core, absorbed), staying);
    }

    /** The tensor's coordinates in a basis along each of some modes, with the other modes expanded. */
    DenseTensor project(Map<Integer, Matrix> bases) {
        Map<Integer, Matrix> matrices = new TreeMap<>(factors);
        bases.forEach((mode, basis) ->
                matrices.merge(mode, basis.transpose(), (factor, transposed) -> transposed.times(factor)));
        return multiply(core, matrices);
    }

    @Override
    public void quantize(Quantizer quantizer) {
        TuckerQuantization.quantize(this, quantizer);
    }

    @Override
    public DenseTensor toDense() {
        DenseTensor.countOf(shape());
        return multiply(core, factors);
    }

    @Override
    public BaseTensor add(BaseTensor other) {
        TuckerTensor that = OperandChecks.matching(this, other, TuckerTensor.class);
        TuckerTensor first = keepingFactors(that.factors::containsKey);
        TuckerTensor second = that.keepingFactors(factors::containsKey);
        if (first.factors.isEmpty()) {
            return new TuckerTensor(first.core.add(second.core), Map.of());
        }
        Map<Integer, Matrix> joined = new TreeMap<>(first.factors);
        second.factors.forEach((mode, factor) -> joined.merge(mode, factor, Matrix::beside));
        long[] sizes = first.core.shape().sizes();
        long[] corner = new long[sizes.length];
        joined.forEach((mode, factor) -> {
            corner[mode] = sizes[mode];
            sizes[mode] = factor.columns();
        });
        Shape shape = Shape.of(sizes);
        double[] blocks = new double[DenseTensor.countOf(shape)];
        place(first.core, new long[sizes.length], shape, blocks);
        place(second.core, corner, shape, blocks);
        return new TuckerTensor(DenseTensor.wrap(shape, blocks), joined);
    }

    private static void place(DenseTensor block, long[] corner, Shape shape, double[] into) {
        DoubleBuffer values = block.values();
        Runs.pair(
                block.shape(),
                Region.all(block.shape()),
                shape,
                Region.of(corner, block.shape()),
                (from, to, length) -> values.get((int) from, into, (int) to, (int) length));
    }

    @Override
    public BaseTensor scale(double factor) {
        return new TuckerTensor(core.scale(factor), factors);
    }

    @Override
    public BaseTensor hadamard(BaseTensor other) {
        TuckerTensor that = OperandChecks.matching(this, other, TuckerTensor.class);
        // A product's factor with more columns than rows would only make the core larger than having none.
        IntPredicate worthAFactor = mode -> {
            Matrix mine = factors.get(mode);
            Matrix theirs = that.factors.get(mode);
            return mine != null && theirs != null && (long) mine.columns() * theirs.columns() <= mine.rows();
        };
        TuckerTensor first = keepingFactors(worthAFactor);
        TuckerTensor second = that.keepingFactors(worthAFactor);
        Map<Integer, Matrix> products = new TreeMap<>(first.factors);
        second.factors.forEach((mode, factor) -> products.merge(mode, factor, Matrix::rowKronecker));
        DenseTensor left = first.core;
        DenseTensor right = second.core;
        for (int mode : products.keySet()) {
            int outer = first.core.shape().intSize(mode);
            int inner = second.core.shape().intSize(mode);
            left = left.mapAxis(
                    mode,
                    ModeMap.select(
                            outer,
                            IntStream.range(0, outer * inner)
                                    .map(i -> i / inner)
                                    .toArray()));
            right = right.mapAxis(
                    mode,
                    ModeMap.select(
                            inner,
                            IntStream.range(0, outer * inner)
                                    .map(i -> i % inner)
                                    .toArray()));
        }
        return new TuckerTensor(left.hadamard(right), products);
    }

    @Override
    public double inner(BaseTensor other) {
        return core.inner(
                OperandChecks.matching(this, other, TuckerTensor.class).project(factors));
    }

    @Override
    public double norm() {
        Map<Integer, Matrix> triangles = new TreeMap<>();
        factors.forEach((mode, factor) -> triangles.put(mode, Qr.triangle(factor)));
        return multiply(core, triangles).norm();
    }

    @Override
    public BaseTensor mapMode(int mode, ModeMap map) {
        Matrix factor = factors.get(mode);
        if (factor == null) {
            return new TuckerTensor(core.mapAxis(mode, map), factors);
        }
        Map<Integer, Matrix> mapped = new TreeMap<>(factors);
        mapped.put(
                mode, Matrix.of(factor.toTensor(factor.rows(), factor.columns()).mapAxis(0, map), 1));
        return new TuckerTensor(core, mapped);
    }

    @Override
    public Approximation<BaseTensor> round(Truncation truncation) {
        Map<Integer, Matrix> bases = new TreeMap<>();
        Map<Integer, Matrix> triangles = new TreeMap<>();
        factors.forEach((mode, factor) -> {
            Qr qr = Qr.of(factor);
            bases.put(mode, qr.q());
            triangles.put(mode, qr.r());
        });
        Approximation<TuckerTensor> small = TuckerFormat.truncateInTurn(
                multiply(core, triangles),
                factors.keySet().stream().mapToInt(mode -> mode).toArray(),
                truncation);
        small.tensor().factors.forEach((mode, factor) -> bases.merge(mode, factor, Matrix::times));
        return new Approximation<>(new TuckerTensor(small.tensor().core, bases), small.error());
    }
}
