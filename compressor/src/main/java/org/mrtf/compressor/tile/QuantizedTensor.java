package org.mrtf.compressor.tile;

import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.PartEncoding;
import org.mrtf.multires.MultiresTensor;

record QuantizedTensor(MultiresTensor tensor, double error) {
    EncodedTile toTile(ValueType type) {
        return EncodedTile.ofTensor(tensor, PartEncoding.F32, type);
    }
}
