package org.mrtf.codec.container;

import java.util.Arrays;
import java.util.List;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Edition;

/**
 * The required features of the format, which a header or a tile names if it uses them. A reader that lacks one must
 * refuse the file. Section 14 of the specification lists them.
 */
public enum Feature {
    VALID_RANGE("valid-range", 2),
    MASK("mask", 2),
    COSINE_EXT("cosine-ext", 2),
    SLICE_PACKING("slice-packing", 2),
    DATASET("dataset", 2),
    COMPLEX("complex", 2),
    SUM("sum", 2),
    CLAMP("clamp", 2),
    MAPPED("mapped", 2),
    BLOCK_CODING("block-coding", 2);

    private final String id;
    private final int edition;

    Feature(String id, int edition) {
        this.id = id;
        this.edition = edition;
    }

    /** The name in a file. */
    public String id() {
        return id;
    }

    /** Whether a message's list of required features names this one. */
    public boolean isIn(List<String> ids) {
        return ids.contains(id);
    }

    /** Refuses to write a message with a feature of a later edition than the allowed one. */
    public static void requireEdition(List<String> ids, int allowed, String owner) {
        for (String id : ids) {
            Edition.require(named(id).edition, allowed, owner + " '" + id + "'");
        }
    }

    /** Refuses a message that names an unknown feature, as too new. */
    public static void requireKnown(List<String> ids) {
        ids.forEach(Feature::named);
    }

    /** The first edition of the format that has all the named features. */
    public static int editionOf(List<String> ids) {
        int edition = Edition.FIRST;
        for (String id : ids) {
            edition = Math.max(edition, named(id).edition);
        }
        return edition;
    }

    private static Feature named(String id) {
        return Arrays.stream(values())
                .filter(feature -> feature.id.equals(id))
                .findFirst()
                .orElseThrow(() -> CodecException.tooNew("the feature " + FileText.quote(id)));
    }
}
