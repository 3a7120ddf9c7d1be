package org.mrtf.format.tucker;

import java.util.List;
import org.mrtf.linalg.Matrix;

/** An unfolding of the target minus some terms, which stay products of two thin matrices for as long as they can. */
record ResidualUnfolding(Matrix target, List<Term> terms) {
    /** A term's factor on the unfolded mode, and the unfolding of its core. */
    record Term(Matrix factor, Matrix core) {}

    ResidualUnfolding transpose() {
        return new ResidualUnfolding(
                target.transpose(),
                terms.stream()
                        .map(term -> new Term(term.core.transpose(), term.factor.transpose()))
                        .toList());
    }

    Matrix times(Matrix right) {
        Matrix product = target.times(right);
        terms.forEach(term -> product.addProduct(-1, term.factor, term.core.times(right)));
        return product;
    }

    Matrix expand() {
        Matrix residual = terms.isEmpty() ? target : target.copy();
        terms.forEach(term -> residual.addProduct(-1, term.factor, term.core));
        return residual;
    }
}
