package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.PlainText;

/** The six lines beside a picture that place it on a map: x and y by column, x and y by row, and the first pixel's centre. */
final class WorldFile {
    private WorldFile() {}

    /** The transform in GDAL's order, if a file has a world file. */
    static Optional<double[]> beside(Input input) throws IOException {
        String stem = input.name().replaceFirst("\\.[^.]*$", "");
        for (String ending : List.of(".tfw", ".TFW", ".tifw", ".wld")) {
            Optional<Input> file = input.neighbour(stem + ending);
            if (file.isPresent()) {
                return GeoTags.sixNumbers(PlainText.read(file.get()), "\\s+").map(w ->
                        new double[] {w[4] - (w[0] + w[2]) / 2, w[0], w[2], w[5] - (w[1] + w[3]) / 2, w[1], w[3]});
            }
        }
        return Optional.empty();
    }
}
