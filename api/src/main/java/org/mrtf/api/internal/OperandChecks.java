package org.mrtf.api.internal;

import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;

/** The check that opens every operation on two base tensors. */
public final class OperandChecks {
    private OperandChecks() {}

    /** The other operand as the format's own class, if it has the first one's shape and combines with it. */
    public static <T extends BaseTensor> T matching(BaseTensor first, BaseTensor other, Class<T> type) {
        if (!first.shape().equals(other.shape())) {
            throw new IllegalArgumentException("shapes " + first.shape() + " and " + other.shape() + " differ");
        }
        if (!type.isInstance(other) || !first.format().combinesWith(other.format())) {
            throw new IllegalArgumentException(
                    "a tensor in " + name(other.format()) + " does not combine with one in " + name(first.format()));
        }
        return type.cast(other);
    }

    /** A format's id and variant, for messages. */
    public static String name(BaseFormat format) {
        return format.variant().isEmpty() ? format.id() : format.id() + " (" + format.variant() + ")";
    }
}
