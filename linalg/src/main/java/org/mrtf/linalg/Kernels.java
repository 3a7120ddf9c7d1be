package org.mrtf.linalg;

/** What an engine provides. No method changes an input, and all may run on several threads at once. */
interface Kernels {
    /** The most values of one operand that an engine copies for one step of a product. */
    int STAGE = 1 << 19;

    String name();

    /** Sets c to alpha a b + beta c; with beta 0, what c held is ignored. */
    void multiply(double alpha, Matrix a, Matrix b, double beta, Matrix c);

    /** The product of a's transpose and a. */
    Matrix gram(Matrix a);

    /** The thin Householder factorisation. */
    Qr qr(Matrix a);

    /** The R of {@link #qr} alone. */
    Matrix triangle(Matrix a);

    /** The thin factorisation, with falling singular values. */
    Svd svd(Matrix a);

    /** The eigenvalues of a symmetric matrix in any order, and their vectors. */
    SymmetricEigen eigen(Matrix a);
}
