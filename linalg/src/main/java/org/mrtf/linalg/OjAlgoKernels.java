package org.mrtf.linalg;

import java.util.Arrays;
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
        QR<Double> qr = factorise(a);
        int rank = Math.min(a.rows(), a.columns());
        return new Qr(matrix(qr.getQ(), a.rows(), rank), matrix(qr.getR(), rank, a.columns()));
    }

    @Override
    public Matrix triangle(Matrix a) {
        return matrix(factorise(a).getR(), Math.min(a.rows(), a.columns()), a.columns());
    }

    private static QR<Double> factorise(Matrix a) {
        R064Store store = store(a);
        QR<Double> qr = QR.R064.make(store);
        qr.decompose(store);
        return qr;
    }

    @Override
    public Svd svd(Matrix a) {
        R064Store store = store(a);
        SingularValue<Double> svd = SingularValue.R064.make(store);
        svd.decompose(store);
        int rank = Math.min(a.rows(), a.columns());
        return new Svd(
                matrix(svd.getU(), a.rows(), rank),
                Arrays.copyOf(svd.getSingularValues().toRawCopy1D(), rank),
                matrix(svd.getV(), a.columns(), rank));
    }

    @Override
    public SymmetricEigen eigen(Matrix a) {
        Eigenvalue<Double> eigen = Eigenvalue.R064.make(a.rows(), true);
        eigen.decompose(store(a));
        MatrixStore<Double> diagonal = eigen.getD();
        return new SymmetricEigen(
                IntStream.range(0, a.rows())
                        .mapToDouble(i -> diagonal.doubleValue(i, i))
                        .toArray(),
                matrix(eigen.getV(), a.rows(), a.rows()));
    }

    private static R064Store store(Matrix a) {
        return R064Store.wrap(a.transpose().toArray(), a.rows());
    }

    private static Matrix matrix(MatrixStore<Double> store, int rows, int columns) {
        return Matrix.generate(rows, columns, store::doubleValue);
    }
}
