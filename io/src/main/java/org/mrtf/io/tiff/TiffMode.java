package org.mrtf.io.tiff;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mrtf.api.Shape;

/** A mode of the array in a TIFF file. */
record TiffMode(String name, long size) {
    static final String PAGE = "page";
    static final String FRAME = "frame";
    static final String SLICE = "slice";
    static final String CHANNEL = "channel";
    static final String ROW = "y";
    static final String COLUMN = "x";

    /** The samples of a pixel where they come before the rows. After the columns they are the {@link #CHANNEL}. */
    static final String BAND = "band";

    /** The names of the modes that ImageJ, OME and tifffile give these letters. */
    static final Map<Character, String> BY_LETTER = Map.of('T', FRAME, 'Z', SLICE, 'C', CHANNEL);

    /** The modes of a page; one slice or one sample adds none. */
    static List<TiffMode> of(TiffPage page, boolean samplesFirst) {
        List<TiffMode> modes = new ArrayList<>();
        if (page.size(TiffPage.SLICES) > 1) {
            modes.add(new TiffMode(SLICE, page.size(TiffPage.SLICES)));
        }
        modes.add(new TiffMode(ROW, page.size(TiffPage.ROWS)));
        modes.add(new TiffMode(COLUMN, page.size(TiffPage.COLUMNS)));
        if (page.size(TiffPage.SAMPLES) > 1) {
            modes.add(
                    samplesFirst ? 0 : modes.size(),
                    new TiffMode(samplesFirst ? BAND : CHANNEL, page.size(TiffPage.SAMPLES)));
        }
        return modes;
    }

    static Shape shape(List<TiffMode> modes) {
        return Shape.of(modes.stream().mapToLong(TiffMode::size).toArray());
    }

    static List<TiffMode> withoutOnes(List<TiffMode> modes) {
        return modes.stream().filter(mode -> mode.size > 1).toList();
    }
}
