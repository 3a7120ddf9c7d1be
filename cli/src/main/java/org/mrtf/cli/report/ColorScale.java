package org.mrtf.cli.report;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.mrtf.cli.output.Formatting;

/** Maps a range of values to colours, and draws planes with them. Values beyond the range take its end colours. */
record ColorScale(double low, double high, List<Integer> stops) {
    /** Lightness rises evenly, so that it reads in grey and without red-green vision too. */
    private static final List<Integer> RISING = List.of(0x1b0c41, 0x3b3f8c, 0x2a788e, 0x2fa884, 0x8fd05a, 0xfbf0a0);

    private static final List<Integer> SIGNED = List.of(0x1c4f94, 0x74a9d3, 0xf7f7f5, 0xe8906c, 0xa61c2c);
    private static final int GAP = 0xb9bdc4;
    /** An odd number, so that zero has a colour of its own. */
    private static final int SHADES = 127;
    /** The share of outliers at each end that the range leaves out. */
    private static final double TAIL = 0.002;

    static ColorScale ofValues(List<SliceValues> planes) {
        double[] sorted = SliceValues.finite(planes).sorted().toArray();
        if (sorted.length == 0) {
            return new ColorScale(0, 0, RISING);
        }
        int tail = (int) (TAIL * sorted.length);
        int cut = sorted[tail] < sorted[sorted.length - 1 - tail] ? tail : 0;
        return new ColorScale(sorted[cut], sorted[sorted.length - 1 - cut], RISING);
    }

    static ColorScale ofDifferences(List<SliceValues> planes) {
        double[] sorted = SliceValues.finite(planes)
                .map(Math::abs)
                .filter(value -> value > 0)
                .sorted()
                .toArray();
        double limit = sorted.length == 0 ? 0 : sorted[sorted.length - 1 - (int) (TAIL * sorted.length)];
        return new ColorScale(-limit, limit, SIGNED);
    }

    /** Where a value lies in the range, from 0 to 1. Halving keeps the ends of float64 from overflowing. */
    private double share(double value) {
        return high > low ? Math.max(0, Math.min(1, (value / 2 - low / 2) / (high / 2 - low / 2))) : 0.5;
    }

    /** A data URI of the plane as a picture, or as a curve if it is one row. */
    String draw(SliceValues plane) {
        return plane.height() == 1 && plane.width() > 1 ? curve(plane) : picture(plane);
    }

    private String picture(SliceValues plane) {
        int[] colors = IntStream.rangeClosed(0, SHADES)
                .map(shade -> shade == SHADES ? GAP : color(shade / (SHADES - 1.0)))
                .toArray();
        IndexColorModel palette =
                new IndexColorModel(8, colors.length, colors, 0, false, -1, java.awt.image.DataBuffer.TYPE_BYTE);
        BufferedImage image =
                new BufferedImage(plane.width(), plane.height(), BufferedImage.TYPE_BYTE_INDEXED, palette);
        for (int row = 0; row < plane.height(); row++) {
            for (int column = 0; column < plane.width(); column++) {
                double value = plane.get(row, column);
                image.getRaster()
                        .setSample(
                                column,
                                row,
                                0,
                                Double.isFinite(value) ? (int) Math.round(share(value) * (SHADES - 1)) : SHADES);
            }
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", stream);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    private String curve(SliceValues plane) {
        StringBuilder path = new StringBuilder();
        boolean drawing = false;
        for (int i = 0; i < plane.width(); i++) {
            boolean present = Double.isFinite(plane.get(0, i));
            if (present) {
                path.append(Formatting.format(
                        "%s%.1f %.1f",
                        drawing ? "L" : "M", 400.0 * i / (plane.width() - 1), 245 - 240 * share(plane.get(0, i))));
            }
            drawing = present;
        }
        String svg =
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 400 250'><path fill='none' stroke='#2a788e' d='"
                        + path + "'/></svg>";
        return "data:image/svg+xml;base64," + Base64.getEncoder().encodeToString(svg.getBytes(StandardCharsets.UTF_8));
    }

    private int color(double share) {
        double place = share * (stops.size() - 1);
        int below = Math.min((int) place, stops.size() - 2);
        int color = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (stops.get(below) >> shift) & 0xff;
            int to = (stops.get(below + 1) >> shift) & 0xff;
            color |= (int) Math.round(from + (to - from) * (place - below)) << shift;
        }
        return color;
    }

    /** The bar of colours, with its ends and the units. */
    Markup legend(String units) {
        String colors =
                stops.stream().map(stop -> Formatting.format("#%06x", stop)).collect(Collectors.joining(","));
        // Enough digits to tell the ends apart.
        int digits = high > low ? 3 + (int) Math.max(0, Math.log10(Math.abs(high) / (high - low))) : 3;
        return Markup.of(
                "<div class='scale'><i style='background:linear-gradient(90deg,{})'></i><span>{}</span><span>{}</span><span>{}</span></div>",
                colors,
                Formatting.significant(low, digits),
                units,
                Formatting.significant(high, digits));
    }
}
