package org.mrtf.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.decomposition.QR;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/** ojAlgo, which is pure Java. Its stores are column-major, so a row-major array is the transpose's store. */
final class OjAlgoKernels implements Kernels {
    private OjAlgoKernels() {}

    static Kernels create() {
        // Otherwise ojAlgo prints a notice on standard output when it does not know the processor.
        System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
        return new OjAlgoKernels();
    }

    @Override
    public String name() {
        return "ojalgo";
    }

    @Override
    public void multiply(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
        if (c.rows() > c.columns()) {
            // ojAlgo's inner loop runs along a row of c, and is faster the longer that is.
            multiply(alpha, b.transpose(), a.transpose(), beta, c.transpose());
            return;
        }
        double[] sum =
                beta == 0 ? new double[c.rows() * c.columns()] : c.scale(beta).toArray();
        int step = Math.max(1, STAGE / 8 / c.columns());
        for (int from = 0; from < a.columns(); from += step) {
            int to = Math.min(a.columns(), from + step);
            double[] product = new double[sum.length];
            R064Store.wrap(product, c.columns())
                    .fillByMultiplying(
                            store(b.rowRange(from, to).transpose()),
                            store(a.columnRange(from, to).transpose()));
            for (int i = 0; i < sum.length; i++) {
                sum[i] += alpha * product[i];
            }
        }
        c.set(Matrix.wrap(sum, c.rows(), c.columns()));
    }

    @Override
    public Matrix gram(Matrix a) {
        Matrix gram = Matrix.zeros(a.columns(), a.columns());
        multiply(1, a.transpose(), a, 0, gram);
        return gram;
    }

    @Override
    public Qr qr(Matrix a) {
        Matrix q = mixed(matrix(factorise(a, unit(a)).getQ(), a.rows(), Math.min(a.rows(), a.columns())));
        // Where a column needs no reflection, ojAlgo's Q and R disagree in sign, so R is taken from Q.
        Matrix full = q.transpose().times(a);
        return new Qr(q, Matrix.generate(full.rows(), full.columns(), (i, j) -> j < i ? 0 : full.get(i, j)));
    }

    @Override
    public Matrix triangle(Matrix a) {
        double unit = unit(a);
        return matrix(factorise(a, unit).getR(), Math.min(a.rows(), a.columns()), a.columns())
                .scale(unit);
    }

    /**
     * A fixed reflection of the rows, which is its own inverse. ojAlgo's QR drops the part of a column below the
     * diagonal where that is under 1e-8 of the column, and after this reflection no column is so near an axis.
     */
    private Matrix mixed(Matrix a) {
        Matrix normal =
                Matrix.wrap(new SplittableRandom(1).doubles(a.rows(), 1, 2).toArray(), a.rows(), 1);
        Matrix reflected = a.copy();
        Matrix along = Matrix.zeros(1, a.columns());
        multiply(1, normal.transpose(), a, 0, along);
        multiply(-2 / Math.pow(normal.norm(), 2), normal, along, 1, reflected);
        return reflected;
    }

    private QR<Double> factorise(Matrix a, double unit) {
        R064Store store = store(mixed(a.scale(1 / unit)));
        QR<Double> qr = QR.R064.make(store);
        qr.decompose(store);
        return qr;
    }

    @Override
    public Svd svd(Matrix a) {
        double unit = unit(a);
        R064Store store = store(a.scale(1 / unit));
        SingularValue<Double> svd = SingularValue.R064.make(store);
        svd.decompose(store);
        int rank = Math.min(a.rows(), a.columns());
        double[] values = Arrays.stream(svd.getSingularValues().toRawCopy1D(), 0, rank)
                .map(value -> value * unit)
                .toArray();
        return new Svd(matrix(svd.getU(), a.rows(), rank), values, matrix(svd.getV(), a.columns(), rank));
    }

    @Override
    public SymmetricEigen eigen(Matrix a) {
        double unit = unit(a);
        Eigenvalue<Double> eigen = Eigenvalue.R064.make(a.rows(), true);
        eigen.decompose(store(a.scale(1 / unit)));
        MatrixStore<Double> diagonal = eigen.getD();
        return new SymmetricEigen(
                IntStream.range(0, a.rows())
                        .mapToDouble(i -> diagonal.doubleValue(i, i) * unit)
                        .toArray(),
                matrix(eigen.getV(), a.rows(), a.rows()));
    }

    /** ojAlgo takes values below fixed thresholds for zero, so it is handed matrices of a norm well above them. */
    private static double unit(Matrix a) {
        double norm = a.norm();
        return norm == 0 ? 1 : Math.scalb(1.0, Math.getExponent(norm) - 8);
    }

    private static R064Store store(Matrix a) {
        return R064Store.wrap(a.transpose().toArray(), a.rows());
    }

    private static Matrix matrix(MatrixStore<Double> store, int rows, int columns) {
        return Matrix.generate(rows, columns, store::doubleValue);
    }
}
