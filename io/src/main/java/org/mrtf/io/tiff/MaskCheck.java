package org.mrtf.io.tiff;

import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.internal.GapRule;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.raster.NoData;

/**
 * Passes an array's values on, and finds out whether GDAL needs a mask to know its gaps. An array without one does if
 * a valid float, perhaps after a lossy round trip, lies so close to the no-data value that GDAL would take it for that.
 */
final class MaskCheck implements ArraySource {
    private final ArraySource array;
    private volatile boolean needed;

    MaskCheck(ArraySource array) {
        this.array = array;
        this.needed = array.info().isMasked();
    }

    /** The answer, once every cell has been read. */
    boolean needsMask() {
        return needed;
    }

    @Override
    public ArrayInfo info() {
        return array.info();
    }

    @Override
    public Shape chunk() {
        return array.chunk();
    }

    @Override
    public TypedArray read(Region region) {
        TypedArray values = array.read(region);
        if (!needed && values.type().isFloat() && !info().fillBits().isEmpty()) {
            double noData = Metadata.fillValues(info()).get(0);
            GapRule gaps = new GapRule(info());
            for (int i = 0; i < values.count(); i++) {
                if (NoData.matches(values.type(), noData, values.get(i)) && !gaps.isGapValue(values.bits(i))) {
                    needed = true;
                }
            }
        }
        return values;
    }
}
