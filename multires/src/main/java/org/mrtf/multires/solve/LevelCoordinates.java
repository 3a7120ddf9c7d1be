package org.mrtf.multires.solve;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/**
 * The coordinates in which the solvers hold the levels of a grid. In them a level's plain norm is its norm after ext, so
 * the best level is the best approximation in the plain norm, and ave is the transpose of ext.
 */
final class LevelCoordinates {
    private final Grid grid;
    private final Map<List<Integer>, List<ModeMap>> transfers = new HashMap<>();

    LevelCoordinates(Grid grid) {
        this.grid = grid;
    }

    /** A level of a tensor on this grid, in these coordinates. */
    Optional<BaseTensor> encode(MultiresTensor tensor, int level) {
        return tensor.levels().get(level).map(values -> weigh(values, level, 0.5));
    }

    /** The values of a level that is given in these coordinates. */
    BaseTensor decode(BaseTensor coordinates, int level) {
        return weigh(coordinates, level, -0.5);
    }

    private BaseTensor weigh(BaseTensor tensor, int level, double power) {
        return level == grid.depth() ? tensor : tensor.mapModes(grid.weights(level, power));
    }

    /** Ext or ave between two levels, as the direction demands. */
    List<ModeMap> between(int from, int to) {
        if (from > to) {
            return between(to, from).stream().map(ModeMap::transpose).toList();
        }
        return transfers.computeIfAbsent(List.of(from, to), key -> {
            List<ModeMap> unweigh = grid.weights(from, -0.5);
            List<ModeMap> ext = grid.ext(from, to);
            List<ModeMap> weigh = grid.weights(to, 0.5);
            return IntStream.range(0, ext.size())
                    .mapToObj(mode -> unweigh.get(mode).andThen(ext.get(mode)).andThen(weigh.get(mode)))
                    .toList();
        });
    }
}
