package org.mrtf.format.cp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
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
import org.mrtf.linalg.Qr;

/** The sum over r of {@code weights[r]} times the outer product of column r of every factor. */
final class CpTensor implements BaseTensor {
    /** Below this share of the terms' norms, a norm from Gram matrices has lost more than six digits. */
    private static final double CANCELLATION = 1e-3;

    private static final int BLOCK_VALUES = 1 << 21;

    private final double[] weights;
    private final List<Matrix> factors;

    CpTensor(double[] weights, List<Matrix> factors) {
        this.weights = weights;
        this.factors = List.copyOf(factors);
    }

    int rank() {
        return weights.length;
    }

    double[] weights() {
        return weights.clone();
    }

    List<Matrix> factors() {
        return factors;
    }

    @Override
    public BaseFormat format() {
        return CpFormat.INSTANCE;
    }

    @Override
    public Shape shape() {
        return Shape.of(factors.stream().mapToLong(Matrix::rows).toArray());
    }

    @Override
    public Ranks ranks() {
        return Ranks.of(rank());
    }

    @Override
    public List<Part> parts() {
        List<Part> parts = new ArrayList<>();
        parts.add(Part.of("weights", DenseTensor.wrap(Shape.of(rank()), weights), Part.RANK));
        for (int mode = 0; mode < factors.size(); mode++) {
            parts.add(Part.of("factor_" + mode, values(mode), mode, Part.RANK));
        }
        return List.copyOf(parts);
    }

    private DenseTensor values(int mode) {
        return factors.get(mode).toTensor(factors.get(mode).rows(), rank());
    }

    @Override
    public void quantize(Quantizer quantizer) {
        CpQuantization.quantize(this, quantizer);
    }

    @Override
    public DenseTensor toDense() {
        Shape shape = shape();
        int split = KhatriRao.balancedSplit(shape);
        int count = DenseTensor.countOf(shape);
        int rows = (int) shape.count(0, split);
        Matrix sum = Matrix.zeros(rows, count / rows);
        int step = Math.max(1, BLOCK_VALUES / Math.max(rows, sum.columns()));
        for (int from = 0; from < rank(); from += step) {
            CpTensor some =
                    select(IntStream.range(from, Math.min(rank(), from + step)).toArray());
            sum.addProduct(
                    1,
                    KhatriRao.of(some.factors.subList(0, split), some.rank()).scaleColumns(some.weights),
                    KhatriRao.of(some.factors.subList(split, factors.size()), some.rank())
                            .transpose());
        }
        return sum.toTensor(shape.sizes());
    }

    /** The sum of some of the terms. */
    CpTensor select(int[] terms) {
        ModeMap selection = ModeMap.select(rank(), terms);
        return new CpTensor(
                Arrays.stream(terms).mapToDouble(term -> weights[term]).toArray(),
                perMode(mode -> Matrix.of(values(mode).mapAxis(1, selection), 1)));
    }

    /** The same tensor with columns of unit norm; a zero column stays, with weight 0. */
    CpTensor normalised() {
        double[] scaled = weights.clone();
        return new CpTensor(scaled, perMode(mode -> KhatriRao.normalise(factors.get(mode), scaled)));
    }

    @Override
    public CpTensor add(BaseTensor other) {
        CpTensor that = OperandChecks.matching(this, other, CpTensor.class);
        return new CpTensor(
                DoubleStream.concat(Arrays.stream(weights), Arrays.stream(that.weights))
                        .toArray(),
                perMode(mode -> factors.get(mode).beside(that.factors.get(mode))));
    }

    @Override
    public CpTensor scale(double factor) {
        return new CpTensor(
                Arrays.stream(weights).map(weight -> weight * factor).toArray(), factors);
    }

    @Override
    public BaseTensor hadamard(BaseTensor other) {
        CpTensor that = OperandChecks.matching(this, other, CpTensor.class);
        return new CpTensor(
                row(weights).rowKronecker(row(that.weights)).toArray(),
                perMode(mode -> factors.get(mode).rowKronecker(that.factors.get(mode))));
    }

    @Override
    public double inner(BaseTensor other) {
        CpTensor that = OperandChecks.matching(this, other, CpTensor.class);
        return row(weights).times(termOverlaps(that)).inner(row(that.weights));
    }

    /** The inner product of each term with each of another tensor's, without their weights. */
    Matrix termOverlaps(CpTensor other) {
        return KhatriRao.entrywise(perMode(mode -> factors.get(mode).transpose().times(other.factors.get(mode))), -1);
    }

    @Override
    public double norm() {
        CpTensor normal = normalised();
        double size = row(normal.weights).norm();
        if (size == 0 || !Double.isFinite(size)) {
            return size;
        }
        CpTensor unit = normal.scale(1 / size);
        double squares = unit.inner(unit);
        return size * (squares > CANCELLATION * CANCELLATION ? Math.sqrt(squares) : unit.orthogonalisedNorm());
    }

    /** The Khatri-Rao product has the triangle of the Khatri-Rao product of its factors' triangles. */
    private double orthogonalisedNorm() {
        Matrix triangle = Qr.triangle(factors.get(0));
        for (int mode = 1; mode < factors.size() - 1; mode++) {
            Matrix next = Qr.triangle(factors.get(mode));
            int step = Math.max(1, BLOCK_VALUES / (next.rows() * rank()));
            Matrix joined = null;
            for (int from = 0; from < triangle.rows(); from += step) {
                Matrix block = KhatriRao.of(
                        List.of(triangle.rowRange(from, Math.min(triangle.rows(), from + step)), next), rank());
                joined = Qr.triangle(
                        joined == null
                                ? block
                                : joined.transpose().beside(block.transpose()).transpose());
            }
            triangle = Objects.requireNonNull(joined);
        }
        Matrix last = factors.size() == 1 ? KhatriRao.of(List.of(), rank()) : factors.get(factors.size() - 1);
        return triangle.scaleColumns(weights).times(last.transpose()).norm();
    }

    @Override
    public BaseTensor mapMode(int mode, ModeMap map) {
        List<Matrix> mapped = new ArrayList<>(factors);
        mapped.set(mode, Matrix.of(values(mode).mapAxis(0, map), 1));
        return new CpTensor(weights, mapped);
    }

    @Override
    public Approximation<BaseTensor> round(Truncation truncation) {
        return CpTruncation.round(this, truncation);
    }

    private static Matrix row(double[] values) {
        return Matrix.wrap(values, 1, values.length);
    }

    private List<Matrix> perMode(IntFunction<Matrix> function) {
        return IntStream.range(0, factors.size()).mapToObj(function).toList();
    }
}
