package org.mrtf.codec;

import static org.assertj.core.api.Assertions.fail;

import java.math.BigDecimal;
import java.util.List;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** What a bound on each cell promises, checked in exact arithmetic and without the codec's own judge. */
final class BoundAssertions {
    private BoundAssertions() {}

    /** Gaps keep their bits, no other cell becomes one, and every other cell is within the bound. */
    static void assertKept(TypedArray original, TypedArray restored, List<Long> fills, double bound) {
        for (int cell = 0; cell < original.count(); cell++) {
            boolean kept = original.bits(cell) == restored.bits(cell)
                    || (bound > 0
                            && !isGap(original, cell, fills)
                            && !isGap(restored, cell, fills)
                            && (bound == Double.POSITIVE_INFINITY
                                    || exact(original, cell)
                                                    .subtract(exact(restored, cell))
                                                    .abs()
                                                    .compareTo(new BigDecimal(bound))
                                            <= 0));
            if (!kept) {
                fail(
                        "cell %d of %s came back as %s, not within %s of %s",
                        cell, original.type(), restored.get(cell), bound, original.get(cell));
            }
        }
    }

    private static boolean isGap(TypedArray array, int cell, List<Long> fills) {
        return !Double.isFinite(array.get(cell)) || fills.contains(array.bits(cell));
    }

    private static BigDecimal exact(TypedArray array, int cell) {
        if (array.type() == ValueType.UINT64) {
            return new BigDecimal(Long.toUnsignedString(array.bits(cell)));
        }
        return array.type() == ValueType.INT64 ? BigDecimal.valueOf(array.bits(cell)) : new BigDecimal(array.get(cell));
    }
}
