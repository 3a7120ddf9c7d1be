package org.mrtf.compressor.dataset;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.MrtfException;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;

/** Compares what describes a dataset with what describes its original. Values are left to the caller. */
public final class DatasetComparison {
    private DatasetComparison() {}

    /** Throws an {@link MrtfException} unless the original has each item of the dataset, and describes it alike. */
    public static void requireSameDescription(Dataset dataset, Dataset original) {
        for (DatasetItem item : dataset.items()) {
            if (item instanceof DatasetVariable variable) {
                DatasetVariable other =
                        original.find(item.path()).orElseThrow(() -> differs(item, "is not in the original"));
                if (!variable.sizes().equals(other.sizes())) {
                    throw differs(item, "is " + variable + ", and in the original " + other);
                }
                if (dataset.model() == original.model()) {
                    requireSame(item, variable.attributes(), other.attributes());
                }
            } else if (item instanceof DatasetItem.Group group
                    && dataset.model() == original.model()
                    && original.resolve(item.path()).orElse(null) instanceof DatasetItem.Group other) {
                requireSame(item, group.attributes(), other.attributes());
            }
        }
    }

    private static void requireSame(
            DatasetItem owner, Map<String, AttributeValue> ours, Map<String, AttributeValue> theirs) {
        for (String name :
                Stream.concat(ours.keySet().stream(), theirs.keySet().stream()).toList()) {
            if (!Objects.equals(content(ours.get(name)), content(theirs.get(name)))) {
                throw differs(owner, "differs from the original in its attribute '" + name + "'");
            }
        }
    }

    /** Libraries differ in how they pad a text, and in whether one number is a list. */
    private static @Nullable Object content(@Nullable AttributeValue value) {
        return value == null
                ? null
                : value.text()
                        .map(Object.class::cast)
                        .orElseGet(() -> List.of(value.type().cellType(), ByteBuffer.wrap(value.bytes())));
    }

    private static MrtfException differs(DatasetItem item, String how) {
        return new MrtfException((item.path().isEmpty() ? "the dataset" : "'" + item.path() + "'") + " " + how
                + "; give the file that it was made from");
    }
}
