package org.mrtf.io.raster;

import java.util.Optional;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.internal.SourceIndices;

/** Where the rows and columns of a picture lie in the one that its georeference and its resolution describe. */
public record PixelGrid(SourceIndices rows, SourceIndices columns) {
    /** The grid of two modes, if they are the rows and the columns of the picture that was read. */
    public static Optional<PixelGrid> of(ArrayInfo described, int rowMode, int columnMode) {
        ArrayInfo info = SourceIndices.upgrade(described);
        boolean named = info.axisNames().isEmpty()
                || (info.axisNames().get(rowMode).matches("y|line")
                        && info.axisNames().get(columnMode).matches("x|sample"));
        return SourceIndices.of(info, rowMode)
                .filter(rows -> named)
                .flatMap(rows -> SourceIndices.of(info, columnMode).map(columns -> new PixelGrid(rows, columns)));
    }

    public boolean isUnmoved() {
        return rows.isUnmoved() && columns.isUnmoved();
    }

    /**
     * Moves the rational polynomial coefficients of a satellite image, in place. TIFF and ENVI both list the offsets of
     * the line and the sample, and five places later their scales.
     */
    public void moveRpc(double[] coefficients, int lineOffset) {
        coefficients[lineOffset] = rows.indexOf(coefficients[lineOffset]);
        coefficients[lineOffset + 1] = columns.indexOf(coefficients[lineOffset + 1]);
        coefficients[lineOffset + 5] /= rows.step();
        coefficients[lineOffset + 6] /= columns.step();
    }
}
