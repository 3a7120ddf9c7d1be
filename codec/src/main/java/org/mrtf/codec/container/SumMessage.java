package org.mrtf.codec.container;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.WeightedSum;
import org.mrtf.spec.proto.Schema;

/** Turns a {@link WeightedSum} into its message and back. */
public final class SumMessage {
    /** How deep sums may lie in one another, the outermost included. */
    public static final int MAX_NESTING = 16;

    /** The most terms, with those of inner sums. */
    public static final int MAX_TERMS = 4096;

    private SumMessage() {}

    /** A term keeps only what its values depend on and the enclosing header does not say. */
    public static Schema.Sum of(WeightedSum sum) {
        Schema.Sum.Builder message = Schema.Sum.newBuilder().setDense(sum.dense());
        for (WeightedSum.Term term : sum.terms()) {
            message.addTerms(Schema.Sum.Term.newBuilder()
                    .setWeight(term.weight())
                    .setArray(HeaderMessage.of(term.array()).toBuilder()
                            .clearVersion()
                            .clearShape()
                            .clearTileShape()
                            .clearContractedModes()
                            .clearAxisNames()
                            .clearAttributes()
                            .clearTargetKind()
                            .clearTargetValue()));
        }
        return message.build();
    }

    static WeightedSum parse(Schema.Header header, LimitCheck limits) {
        if (!isWithinBounds(header)) {
            throw CodecException.corrupt("a sum has more than " + MAX_TERMS + " terms, or more than " + MAX_NESTING
                    + " sums lie inside one another");
        }
        List<WeightedSum.Term> terms = new ArrayList<>();
        for (Schema.Sum.Term term : header.getSum().getTermsList()) {
            Schema.Header.Builder array = term.getArray().toBuilder()
                    .setVersion(header.getVersion())
                    .clearShape()
                    .addAllShape(header.getShapeList())
                    .clearTileShape()
                    .addAllTileShape(header.getTileShapeList())
                    .clearContractedModes();
            terms.add(new WeightedSum.Term(term.getWeight(), HeaderMessage.parse(array.build(), limits)));
        }
        return new WeightedSum(terms, header.getSum().getDense());
    }

    /** Whether a header's sum keeps to the bounds on terms and on nesting. */
    public static boolean isWithinBounds(Schema.Header header) {
        List<Schema.Header> arrays = List.of(header);
        long terms = 0;
        for (int depth = 0; depth <= MAX_NESTING && terms <= MAX_TERMS; depth++) {
            arrays = arrays.stream()
                    .filter(array -> Feature.SUM.isIn(array.getRequiredFeaturesList()))
                    .flatMap(array -> array.getSum().getTermsList().stream())
                    .map(Schema.Sum.Term::getArray)
                    .toList();
            terms += arrays.size();
        }
        return arrays.isEmpty();
    }
}
