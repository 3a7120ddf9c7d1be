package org.mrtf.format.tt.internal;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Quantizer;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.api.internal.OperandChecks;
import org.mrtf.linalg.Matrix;

/** A tensor whose entries are products of one slice of each core. */
record TensorTrain(TtFormat format, List<Core> cores) implements BaseTensor {
    TensorTrain {
        cores = List.copyOf(cores);
    }

    @Override
    public Shape shape() {
        long[] sizes = new long[cores.size()];
        for (int k = 0; k < sizes.length; k++) {
            sizes[format.modeOf(k)] = cores.get(k).size();
        }
        return Shape.of(sizes);
    }

    /** The rank of each bond; a single core has none, and counts as rank 1. */
    @Override
    public Ranks ranks() {
        return Ranks.of(cores.stream()
                .limit(Math.max(1, cores.size() - 1))
                .mapToInt(Core::right)
                .toArray());
    }

    @Override
    public List<Part> parts() {
        return IntStream.range(0, cores.size())
                .mapToObj(k -> Part.of("core_" + k, cores.get(k).values(), Part.RANK, format.modeOf(k), Part.RANK))
                .toList();
    }

    @Override
    public long numbers() {
        return cores.stream()
                .mapToLong(core -> (long) core.left() * core.size() * core.right())
                .sum();
    }

    @Override
    public void quantize(Quantizer quantizer) {
        TtQuantization.quantize(this, quantizer);
    }

    @Override
    public DenseTensor toDense() {
        DenseTensor.countOf(shape());
        // Growing the smaller half each time keeps both small until the one product that joins them.
        ScaledMatrix head = ScaledMatrix.one();
        ScaledMatrix tail = ScaledMatrix.one();
        for (int from = 0, to = cores.size() - 1; from <= to; ) {
            if ((long) head.matrix().rows() * cores.get(from).size()
                    <= (long) tail.matrix().columns() * cores.get(to).size()) {
                head = head.next(cores.get(from++).after(head.matrix()).tall());
            } else {
                tail = tail.next(cores.get(to--).before(tail.matrix()).wide());
            }
        }
        int exponent = head.exponent() + tail.exponent();
        return ScaledMatrix.times(head.matrix(), exponent / 2)
                .times(ScaledMatrix.times(tail.matrix(), exponent - exponent / 2))
                .toTensor(cores.stream().mapToLong(Core::size).toArray())
                .permute(IntStream.range(0, cores.size()).map(format::coreOf).toArray());
    }

    @Override
    public BaseTensor add(BaseTensor other) {
        TensorTrain that = OperandChecks.matching(this, other, TensorTrain.class);
        return new TensorTrain(
                format, perCore(k -> cores.get(k).plus(that.cores.get(k), k == 0, k == cores.size() - 1)));
    }

    @Override
    public Approximation<BaseTensor> add(BaseTensor other, Truncation truncation) {
        TensorTrain that = OperandChecks.matching(this, other, TensorTrain.class);
        return TtRounding.round(
                format,
                perCore(k -> LazyCore.sum(cores.get(k), that.cores.get(k), k == 0, k == cores.size() - 1)),
                truncation);
    }

    @Override
    public BaseTensor scale(double factor) {
        return withCore(0, cores.get(0).after(Matrix.identity(1).scale(factor)));
    }

    @Override
    public BaseTensor hadamard(BaseTensor other) {
        TensorTrain that = OperandChecks.matching(this, other, TensorTrain.class);
        return new TensorTrain(
                format,
                perCore(k -> cores.get(k)
                        .kronecker(that.cores.get(k), 0, cores.get(k).size())));
    }

    @Override
    public Approximation<BaseTensor> hadamard(BaseTensor other, Truncation truncation) {
        TensorTrain that = OperandChecks.matching(this, other, TensorTrain.class);
        List<LazyCore> product = perCore(k -> LazyCore.product(cores.get(k), that.cores.get(k)));
        double exactNumbers = product.stream().mapToDouble(LazyCore::count).sum();
        long entries = shape().count();
        if (entries <= DenseTensor.MAX_COUNT && exactNumbers > (double) entries) {
            return format.approximate(toDense().hadamard(that.toDense()), truncation);
        }
        return TtRounding.round(format, product, truncation);
    }

    @Override
    public double inner(BaseTensor other) {
        TensorTrain that = OperandChecks.matching(this, other, TensorTrain.class);
        ScaledMatrix overlap = ScaledMatrix.one();
        for (int k = 0; k < cores.size(); k++) {
            overlap = overlap.next(cores.get(k).leftOverlap(that.cores.get(k).after(overlap.matrix())));
        }
        return Math.scalb(overlap.matrix().get(0, 0), overlap.exponent());
    }

    @Override
    public double norm() {
        return TtRounding.norm(perCore(k -> LazyCore.of(cores.get(k))));
    }

    @Override
    public BaseTensor mapMode(int mode, ModeMap map) {
        int k = format.coreOf(mode);
        return withCore(k, cores.get(k).map(map));
    }

    @Override
    public Approximation<BaseTensor> round(Truncation truncation) {
        return TtRounding.round(format, perCore(k -> LazyCore.of(cores.get(k))), truncation);
    }

    private TensorTrain withCore(int changed, Core core) {
        return new TensorTrain(format, perCore(k -> k == changed ? core : cores.get(k)));
    }

    private <T> List<T> perCore(IntFunction<T> function) {
        return IntStream.range(0, cores.size()).mapToObj(function).toList();
    }
}
