package org.mrtf.compressor.job;

import java.io.Serializable;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedTile;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.tile.CheckedTile;

/** A checked tile in a form that can travel between machines. */
public final class SerializedTile implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;
    private final long[] sizes;
    private final ValueType type;
    private final Statistics original;
    private final Deviation deviation;

    public SerializedTile(CheckedTile checked) {
        this.bytes = checked.tile().toBytes();
        this.sizes = checked.tile().shape().sizes();
        this.type = checked.tile().type();
        this.original = checked.original();
        this.deviation = checked.deviation();
    }

    public CheckedTile open() {
        return new CheckedTile(EncodedTile.fromBytes(bytes, Shape.of(sizes), type), original, deviation);
    }
}
