package org.mrtf.codec;

import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.codec.mapping.ValueMap;

/** The decoded body of a mapped tile. */
record MappedValues(DecodedTile inner, ValueMap map) {
    /** The values that are mapped at a time on the way to the source's type. */
    static final int SLAB = 1 << 22;

    /** The values of a region before rounding, without the outer tile's replacements and gaps. */
    DenseTensor of(Region region) {
        double[] values = inner.values(region).toArray();
        map.applyTo(values, region, inner.gaps().exact().cells());
        return DenseTensor.wrap(region.shape(), values);
    }
}
