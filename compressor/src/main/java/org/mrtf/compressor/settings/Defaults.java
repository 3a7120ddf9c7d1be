package org.mrtf.compressor.settings;

import java.util.List;
import org.mrtf.api.Shape;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.Target;

/** The one table of defaults, and the only place outside the formats themselves that names one. */
final class Defaults {
    /** With ranks as the target. */
    static final int DEPTH = 3;

    /** With ranks as the target. */
    static final int BATCH = 2;

    /** The working memory, which leaves room for the JVM and its garbage within 2 GiB. */
    static final long MEMORY = 1L << 30;

    private Defaults() {}

    /** The ids of the formats to choose from, the most likely first. */
    static List<String> formats(Shape shape, Target.Kind target, boolean countsNumbers) {
        if (target == Target.Kind.RANK) {
            return List.of(shape.modes() == 2 ? "lowrank" : "tt");
        }
        if (countsNumbers) {
            return shape.modes() == 2 ? List.of("lowrank") : List.of("tt", "tucker");
        }
        return List.of("tucker", "tt");
    }

    static Encoding encoding(Target.Kind target, Cost cost) {
        return target == Target.Kind.RANK || cost == Cost.NUMBERS ? Encoding.F64 : Encoding.QUANTIZED;
    }
}
