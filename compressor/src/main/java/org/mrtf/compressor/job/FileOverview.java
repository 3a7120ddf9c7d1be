package org.mrtf.compressor.job;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.mrtf.codec.Edition;
import org.mrtf.codec.Header;
import org.mrtf.codec.TileDescription;
import org.mrtf.compressor.measure.ErrorMetrics;

/** What a whole file holds. */
public record FileOverview(Header header, long bytes, ErrorMetrics figures, Totals tiles, List<String> warnings) {
    public FileOverview withWarning(String warning) {
        return new FileOverview(
                header,
                bytes,
                figures,
                tiles,
                Stream.concat(warnings.stream(), Stream.of(warning)).toList());
    }

    /**
     * A sum over tiles.
     *
     * @param formats their ids, sorted
     * @param stability the worst figure, or NaN if a tile does not state it
     * @param edition the latest that any tile needs
     */
    public record Totals(long numbers, List<String> formats, int depth, double stability, int edition) {
        public static final Totals NONE = new Totals(0, List.of(), 0, 0, Edition.FIRST);

        public Totals plus(TileDescription tile) {
            Set<String> ids = new TreeSet<>(formats);
            ids.add(tile.format().orElse("direct"));
            int tileDepth = tile.grid().depth();
            return new Totals(
                    numbers + tile.numbers(),
                    List.copyOf(ids),
                    Math.max(depth, tileDepth),
                    Math.max(stability, tile.stability().orElse(tileDepth == 0 ? 1 : Double.NaN)),
                    Math.max(edition, tile.edition()));
        }
    }
}
