package org.mrtf.compressor.tile;

import java.util.List;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.PartEncoding;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.plan.BytePlanner;
import org.mrtf.compressor.plan.QuantizedTensor;
import org.mrtf.compressor.settings.SearchPolicy;
import org.mrtf.multires.MultiresTensor;

/** Turns a tensor that is already chosen into a tile, in any encoding and with no dense step. */
public final class TensorStorage {
    private TensorStorage() {}

    /**
     * The tile, and how far its tensor is from the given one.
     *
     * @param tolerance the error that quantising may add; the other encodings add what they must
     */
    public static Approximation<EncodedTile> store(
            MultiresTensor tensor, Encoding encoding, double tolerance, ValueType type, SearchPolicy policy) {
        if (encoding == Encoding.QUANTIZED) {
            QuantizedTensor quantized = BytePlanner.quantize(tensor, tolerance, policy);
            return new Approximation<>(tile(quantized, type), quantized.error());
        }
        boolean single = encoding == Encoding.F32;
        EncodedTile tile = EncodedTile.ofTensor(tensor, single ? PartEncoding.F32 : PartEncoding.F64, type);
        return new Approximation<>(withStability(tile, tensor), single ? distance(tile, tensor) : 0);
    }

    static EncodedTile tile(QuantizedTensor quantized, ValueType type) {
        EncodedTile tile = quantized.toTile(type);
        return tile.describe().grid().depth() == 0 ? tile : withStability(tile, quantized.tensor());
    }

    /** A single level cannot cancel, so its figure is 1 and takes no bytes. */
    private static EncodedTile withStability(EncodedTile tile, MultiresTensor tensor) {
        return tensor.grid().depth() == 0 ? tile : tile.withStability(tensor.stability());
    }

    private static double distance(EncodedTile tile, MultiresTensor tensor) {
        BaseFormats own = BaseFormats.of(List.of(tensor.format()));
        return tile.decode(own).tensor().orElseThrow().subtract(tensor).norm();
    }
}
