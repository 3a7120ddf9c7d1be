package org.mrtf.codec.blocks;

import org.jspecify.annotations.Nullable;
import org.mrtf.api.TypedArray;
import org.mrtf.multires.MultiresTensor;

/**
 * What the pieces of a tile decode to, as their writer worked it out. A tile that carries them is measured without being
 * decoded again.
 *
 * @param integers the values of a direct tile before any clamp, or the counts of a tensor's corrections
 */
public record KnownValues(
        @Nullable MultiresTensor tensor, @Nullable TypedArray integers) {
    public static final KnownValues NONE = new KnownValues(null, null);
}
