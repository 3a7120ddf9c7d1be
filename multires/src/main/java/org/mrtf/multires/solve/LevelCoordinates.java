package org.mrtf.multires.solve;

import java.nio.DoubleBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Runs;
import org.mrtf.api.internal.Workspace;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.multires.ext.ModeSpace;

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
        return tensor.levels()
                .get(level)
                .map(values -> values.mapModes(ModeSpace.perMode(grid, level, ModeSpace::toCoordinates)));
    }

    /** A dense tensor on the finest level in these coordinates: the tensor itself, or else a copy in the workspace. */
    DenseTensor encode(DenseTensor values, Workspace workspace) {
        List<ModeMap> maps = ModeSpace.perMode(grid, grid.depth(), ModeSpace::toCoordinates);
        DenseTensor result = values;
        DoubleBuffer copy = null;
        for (int mode = 0; mode < maps.size(); mode++) {
            if (!maps.get(mode).isIdentity()) {
                copy = copy == null ? workspace.take(values.count()) : copy;
                mapInPieces(result, mode, maps.get(mode), copy);
                result = DenseTensor.wrap(values.shape(), copy);
            }
        }
        return result;
    }

    /** Applies a square map to a few fibres at a time, so that the result may overwrite the source. */
    private static void mapInPieces(DenseTensor source, int mode, ModeMap map, DoubleBuffer result) {
        Shape shape = source.shape();
        Shape cube = Shape.of(shape.count(0, mode), shape.size(mode), shape.count(mode + 1, shape.modes()));
        int fibres = Math.max(1, Parallel.GRAIN / cube.intSize(1));
        Parallel.forRanges(
                cube.intSize(0),
                Math.max(1, fibres / cube.intSize(2)),
                (from, to) -> Parallel.forRanges(cube.intSize(2), fibres, (first, end) -> {
                    Region piece = Region.all(cube).withRange(0, from, to).withRange(2, first, end);
                    DoubleBuffer mapped =
                            source.reshape(cube).slice(piece).mapAxis(1, map).values();
                    Runs.pair(
                            cube,
                            piece,
                            piece.shape(),
                            Region.all(piece.shape()),
                            (at, own, length) -> result.put((int) at, mapped, (int) own, (int) length));
                }));
    }

    /** The values of a level that is given in these coordinates. */
    BaseTensor decode(BaseTensor coordinates, int level) {
        return coordinates.mapModes(ModeSpace.perMode(grid, level, ModeSpace::fromCoordinates));
    }

    /** Ext or ave between two levels, as the direction demands. */
    List<ModeMap> between(int from, int to) {
        if (from > to) {
            return between(to, from).stream().map(ModeMap::transpose).toList();
        }
        return transfers.computeIfAbsent(
                List.of(from, to), key -> ModeSpace.perMode(grid, from, grid, to, ModeSpace::embedIn));
    }
}
