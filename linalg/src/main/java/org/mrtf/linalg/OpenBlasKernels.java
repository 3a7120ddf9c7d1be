package org.mrtf.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import java.nio.DoubleBuffer;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.mrtf.api.internal.Workspace;

/** OpenBLAS. It reads off-heap operands in place; heap ones pass, block by block, through a {@link StagingBuffers}. */
final class OpenBlasKernels implements Kernels {
    private static final int COLUMN_MAJOR = 102;

    OpenBlasKernels() {
        openblas_nolapack.cblas_ddot(0, new double[1], 1, new double[1], 1);
        openblas_nolapack.blas_set_num_threads(1);
    }

    @Override
    public String name() {
        return "openblas";
    }

    @Override
    public void multiply(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
        if (c.isTransposed()) {
            multiply(alpha, b.transpose(), a.transpose(), beta, c.transpose());
            return;
        }
        try (StagingBuffers stage = StagingBuffers.borrow()) {
            multiplyThrough(stage, alpha, a, b, beta, c);
        }
    }

    private static void multiplyThrough(StagingBuffers stage, double alpha, Matrix a, Matrix b, double beta, Matrix c) {
        Matrix result = beta == 0 && !c.isDirect() ? stage.blank(2, c.rows(), c.columns()) : stage.offHeap(2, c);
        int inner = a.columns();
        int step = Math.max(1, STAGE / Math.max(a.isDirect() ? 1 : a.rows(), b.isDirect() ? 1 : b.columns()));
        for (int from = 0; from < inner; from += step) {
            int to = Math.min(inner, from + step);
            Matrix left = stage.offHeap(0, a.columnRange(from, to));
            Matrix right = stage.offHeap(1, b.rowRange(from, to));
            multiplyOffHeap(alpha, left, right, from == 0 ? beta : 1, result);
        }
        if (!c.isDirect()) {
            c.set(result);
        }
    }

    private static void multiplyOffHeap(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
        if (c.columns() == 1) {
            multiplyVector(alpha, a, b, beta, c);
        } else if (c.rows() == 1) {
            multiplyVector(alpha, b.transpose(), a.transpose(), beta, c.transpose());
        } else {
            openblas_nolapack.cblas_dgemm(
                    CblasRowMajor,
                    layout(a),
                    layout(b),
                    c.rows(),
                    c.columns(),
                    a.columns(),
                    alpha,
                    a.fromStart(),
                    a.stride(),
                    b.fromStart(),
                    b.stride(),
                    beta,
                    c.fromStart(),
                    c.stride());
        }
    }

    /** A general product would first copy the matrix, which takes longer than multiplying it by one column. */
    private static void multiplyVector(double alpha, Matrix a, Matrix x, double beta, Matrix y) {
        Matrix stored = a.isTransposed() ? a.transpose() : a;
        openblas_nolapack.cblas_dgemv(
                CblasRowMajor,
                layout(a),
                stored.rows(),
                stored.columns(),
                alpha,
                a.fromStart(),
                a.stride(),
                x.fromStart(),
                x.isTransposed() ? 1 : x.stride(),
                beta,
                y.fromStart(),
                y.isTransposed() ? 1 : y.stride());
    }

    @Override
    public Matrix gram(Matrix a) {
        int size = a.columns();
        try (Workspace workspace = new Workspace();
                StagingBuffers stage = StagingBuffers.borrow()) {
            Matrix lower = Matrix.wrap(workspace.take(size * size), size, size);
            int step = Math.max(1, STAGE / size);
            for (int from = 0; from < a.rows(); from += step) {
                Matrix rows = stage.offHeap(0, a.rowRange(from, Math.min(a.rows(), from + step)));
                openblas_nolapack.cblas_dsyrk(
                        CblasRowMajor,
                        CblasLower,
                        layout(rows.transpose()),
                        size,
                        rows.rows(),
                        1,
                        rows.fromStart(),
                        rows.stride(),
                        from == 0 ? 0 : 1,
                        lower.fromStart(),
                        size);
            }
            double[] full = lower.toArray();
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < i; j++) {
                    full[j * size + i] = full[i * size + j];
                }
            }
            return Matrix.wrap(full, size, size);
        }
    }

    @Override
    public Qr qr(Matrix a) {
        int rank = Math.min(a.rows(), a.columns());
        try (Workspace workspace = new Workspace()) {
            Matrix work = columnMajor(a, workspace);
            DoubleBuffer tau = workspace.take(rank);
            Matrix r = reflect(work, tau);
            check(openblas.LAPACKE_dorgqr(COLUMN_MAJOR, a.rows(), rank, rank, work.fromStart(), a.rows(), tau));
            return new Qr(work.columnRange(0, rank).copy(), r);
        }
    }

    @Override
    public Matrix triangle(Matrix a) {
        try (Workspace workspace = new Workspace()) {
            return reflect(columnMajor(a, workspace), workspace.take(Math.min(a.rows(), a.columns())));
        }
    }

    private static Matrix reflect(Matrix work, DoubleBuffer tau) {
        check(openblas.LAPACKE_dgeqrf(COLUMN_MAJOR, work.rows(), work.columns(), work.fromStart(), work.rows(), tau));
        return Matrix.generate(tau.capacity(), work.columns(), (i, j) -> j < i ? 0 : work.get(i, j));
    }

    @Override
    public Svd svd(Matrix a) {
        int m = a.rows();
        int n = a.columns();
        int rank = Math.min(m, n);
        try (Workspace workspace = new Workspace()) {
            Matrix work = columnMajor(a, workspace);
            DoubleBuffer s = workspace.take(rank);
            DoubleBuffer u = workspace.take(m * rank);
            DoubleBuffer vt = workspace.take(rank * n);
            byte thin = 'S';
            if (openblas.LAPACKE_dgesdd(COLUMN_MAJOR, thin, m, n, work.fromStart(), m, s, u, m, vt, rank) != 0) {
                // Divide and conquer fails to converge on rare matrices that the QR iteration handles.
                work.set(a);
                check(openblas.LAPACKE_dgesvd(
                        COLUMN_MAJOR, thin, thin, m, n, work.fromStart(), m, s, u, m, vt, rank, workspace.take(rank)));
            }
            return new Svd(
                    Matrix.wrap(u, rank, m).transpose().copy(),
                    Matrix.wrap(s, 1, rank).toArray(),
                    Matrix.wrap(vt, n, rank).copy());
        }
    }

    @Override
    public SymmetricEigen eigen(Matrix a) {
        int size = a.rows();
        try (Workspace workspace = new Workspace()) {
            Matrix work = columnMajor(a.transpose(), workspace);
            DoubleBuffer values = workspace.take(size);
            check(openblas.LAPACKE_dsyevd(COLUMN_MAJOR, (byte) 'V', (byte) 'L', size, work.fromStart(), size, values));
            return new SymmetricEigen(
                    Matrix.wrap(values, 1, size).toArray(),
                    work.transpose().copy().transpose());
        }
    }

    private static Matrix columnMajor(Matrix a, Workspace workspace) {
        Matrix copy = Matrix.wrap(
                        workspace.take(a.rows() * a.columns()), /* rows= */ a.columns(), /* columns= */ a.rows())
                .transpose();
        copy.set(a);
        return copy;
    }

    private static int layout(Matrix a) {
        return a.isTransposed() ? CblasTrans : CblasNoTrans;
    }

    private static void check(int status) {
        if (status == openblas.LAPACK_WORK_MEMORY_ERROR) {
            throw new OutOfMemoryError("LAPACK's work space");
        }
        if (status != 0) {
            throw new ArithmeticException("a LAPACK factorisation failed with status " + status);
        }
    }
}
