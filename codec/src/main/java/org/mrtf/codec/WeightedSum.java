package org.mrtf.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Says that a file's values are a weighted sum of other arrays, whose tiles it holds as they were stored. {@link
 * SumOfFiles} makes one. It stands in the header, so that a tile costs no more bytes than its terms do.
 *
 * @param dense whether each tile counts as direct, even one whose terms are all tensors
 */
public record WeightedSum(List<Term> terms, boolean dense) {
    /** An array whose physical values before rounding count with a weight. It may be a sum itself. */
    public record Term(double weight, Header array) {}

    public WeightedSum {
        terms = List.copyOf(terms);
        if (terms.isEmpty() || !terms.stream().allMatch(term -> Double.isFinite(term.weight()))) {
            throw new IllegalArgumentException("a sum needs at least one term, and finite weights");
        }
    }

    int nesting() {
        return 1
                + terms.stream()
                        .mapToInt(term ->
                                term.array().sum().map(WeightedSum::nesting).orElse(0))
                        .max()
                        .orElseThrow();
    }

    /**
     * Builds something for one tile of an array from the same for its stored tiles, which are asked for in the file's
     * order. An array that is no sum has just one.
     */
    static <T> T assemble(Header array, Function<Header, T> nextStored, BiFunction<WeightedSum, List<T>, T> join) {
        WeightedSum sum = array.sum().orElse(null);
        if (sum == null) {
            return nextStored.apply(array);
        }
        List<T> terms = new ArrayList<>();
        for (Term term : sum.terms()) {
            terms.add(assemble(term.array(), nextStored, join));
        }
        return join.apply(sum, terms);
    }
}
