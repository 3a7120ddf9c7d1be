package org.mrtf.io.image;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Blocks;
import org.mrtf.io.core.Output;

/** Writes one picture of 8 or 16 bits: grey or RGB, with or without alpha. It is held whole while it is encoded. */
public final class PngWriter implements ArrayWriter {
    private static final long MOST_VALUES = 1 << 28;

    @Override
    public ValueType storedType(ArrayInfo info) {
        return info.type() == ValueType.BOOL ? ValueType.UINT8 : info.type();
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        Shape shape = array.info().shape();
        ValueType type = array.info().type();
        if (type != ValueType.UINT8 && type != ValueType.UINT16) {
            throw new BadFile("PNG holds uint8 or uint16 values, not " + type + "; write .tif or .npy");
        }
        // A region such as 5:6,:,: leaves a picture behind modes of size 1.
        int first = 0;
        while (shape.modes() - first > 2
                && shape.size(first) == 1
                && (shape.modes() - first > 3 || shape.size(first + 2) > 4)) {
            first++;
        }
        int modes = shape.modes() - first;
        if (modes < 2 || modes > 3 || shape.count(first + 2, shape.modes()) > 4 || shape.count() > MOST_VALUES) {
            throw new BadFile("PNG holds one picture with up to four channels and 2^28 values, not shape " + shape
                    + "; write .tif or .npy");
        }
        int channels = (int) shape.count(first + 2, shape.modes());
        boolean alpha = channels % 2 == 0;
        ColorModel model = new ComponentColorModel(
                ColorSpace.getInstance(channels < 3 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
                alpha,
                false,
                alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
                type == ValueType.UINT8 ? DataBuffer.TYPE_BYTE : DataBuffer.TYPE_USHORT);
        try (OutputStream file = output.stream();
                ImageOutputStream stream = new MemoryCacheImageOutputStream(file)) {
            WritableRaster raster =
                    model.createCompatibleWritableRaster(shape.intSize(first + 1), shape.intSize(first));
            int[] next = {0};
            Blocks.inOrder(array, output.progress(), (region, values) -> {
                for (int i = 0; i < values.count(); i++) {
                    raster.getDataBuffer().setElem(next[0]++, (int) values.bits(i));
                }
            });
            ImageIO.write(new BufferedImage(model, raster, false, null), "png", stream);
        }
    }
}
