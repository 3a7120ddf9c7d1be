package org.mrtf.io.image;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Variable;

/** Turns what ImageIO decodes into arrays of rows, columns and, if there are several, channels. */
public final class Pictures {
    private Pictures() {}

    public static ArrayInfo info(long height, long width, int channels, ValueType type) {
        return channels == 1
                ? ArrayInfo.of(Shape.of(height, width), type).withAxisNames(List.of("y", "x"))
                : ArrayInfo.of(Shape.of(height, width, channels), type).withAxisNames(List.of("y", "x", "channel"));
    }

    /** A picture that is decoded whole; {@code palette} asks for the colours in place of their indices. */
    static Variable variable(ArrayInfo info, String format, Input.Step<InputStream> bytes, boolean palette) {
        return Variable.of("", info, () -> {
            try (ImageInputStream stream = new MemoryCacheImageInputStream(bytes.run())) {
                BufferedImage image =
                        decode(ImageIO.getImageReadersByFormatName(format).next(), stream, 0);
                TypedArray values = palette ? colors(image, info) : samples(image.getRaster(), info);
                return values::slice;
            }
        });
    }

    public static BufferedImage decode(ImageReader reader, ImageInputStream stream, int index) throws IOException {
        return checked(reader, stream, () -> reader.read(index));
    }

    /** The samples of a JPEG picture in the colour space in which they are stored. */
    public static Raster jpegSamples(InputStream bytes) throws IOException {
        ImageReader reader = ImageIO.getImageReadersByFormatName("jpeg").next();
        try (ImageInputStream stream = new MemoryCacheImageInputStream(bytes)) {
            return Input.guarded(() -> checked(reader, stream, () -> reader.readRaster(0, null)));
        }
    }

    /** A decoder only warns of data that end too soon, and paints the rest grey. */
    private static <T> T checked(ImageReader reader, ImageInputStream stream, Input.Step<T> decoding)
            throws IOException {
        List<String> warnings = new ArrayList<>();
        try {
            reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
            reader.setInput(stream, false, true);
            T picture = decoding.run();
            for (String warning : warnings) {
                if (warning.matches("(?is).*(truncated|premature).*")) {
                    throw new EOFException();
                }
                if (warning.matches("(?is).*corrupt.*") && !warning.contains("extraneous bytes")) {
                    throw BadFile.damaged(warning);
                }
            }
            return picture;
        } finally {
            reader.dispose();
        }
    }

    /** The first channels of a raster, which may have one more for a transparent colour. */
    public static TypedArray samples(Raster raster, ArrayInfo info) {
        TypedArray values = TypedArray.zeros(info.shape(), info.type());
        int width = info.shape().intSize(1);
        int channels = (int) info.shape().count(2, info.shape().modes());
        int bands = raster.getNumBands();
        if (bands < channels) {
            throw BadFile.damaged("it has " + bands + " channels in place of " + channels);
        }
        int[] row = new int[width * bands];
        for (int y = 0, index = 0; y < info.shape().size(0); y++) {
            raster.getPixels(0, y, width, 1, row);
            for (int x = 0; x < width; x++) {
                for (int channel = 0; channel < channels; channel++) {
                    values.setBits(index++, row[x * bands + channel]);
                }
            }
        }
        return values;
    }

    private static TypedArray colors(BufferedImage image, ArrayInfo info) {
        IndexColorModel palette = (IndexColorModel) image.getColorModel();
        TypedArray indices = samples(image.getRaster(), info(image.getHeight(), image.getWidth(), 1, ValueType.UINT8));
        TypedArray values = TypedArray.zeros(info.shape(), info.type());
        int channels = info.shape().intSize(2);
        for (int i = 0; i < values.count(); i++) {
            int rgba = Integer.rotateLeft(palette.getRGB((int) indices.bits(i / channels)), 8);
            values.setBits(i, rgba >> (24 - 8 * (i % channels)));
        }
        return values;
    }
}
