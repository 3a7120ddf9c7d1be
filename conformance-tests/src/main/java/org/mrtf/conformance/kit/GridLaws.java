package org.mrtf.conformance.kit;

import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;

/** Ext and ave, as they come out of a format's mode maps. */
final class GridLaws {
    private GridLaws() {}

    static void check(Sample sample, ExtKind kind) {
        Grid grid = Grid.of(sample.shape(), 2, sample.grid().batches()).withExt(kind);
        int coarse = sample.random().nextInt(2);
        int fine = coarse + 1 + sample.random().nextInt(2 - coarse);
        BaseTensor x = sample.tensor(grid.shape(coarse));
        BaseTensor y = sample.tensor(grid.shape(fine));
        BaseTensor extended = x.mapModes(grid.ext(coarse, fine));
        BaseTensor averaged = y.mapModes(grid.ave(fine, coarse));
        boolean ragged = IntStream.range(0, grid.shape().modes())
                .anyMatch(mode -> grid.shape().size(mode) % grid.cellLength(coarse, mode) != 0);
        String where = ragged ? " on a ragged grid" : "";
        boolean blocks = kind == ExtKind.BLOCK;
        new Law(blocks ? "ext copies a cell to its children" + where : "ext interpolates with cosines")
                .same(extended.toDense(), Definitions.ext(x.toDense(), grid, coarse, fine));
        new Law(blocks ? "ave is the mean over the finest entries of a cell" + where : "ave keeps the lowest cosines")
                .same(averaged.toDense(), Definitions.ave(y.toDense(), grid, fine, coarse));
        new Law("ave after ext is the identity")
                .same(extended.mapModes(grid.ave(fine, coarse)).toDense(), x.toDense());
        new Law("ext composes")
                .same(
                        extended.mapModes(grid.ext(fine, 2)).toDense(),
                        x.mapModes(grid.ext(coarse, 2)).toDense());
        new Law("ave composes")
                .same(
                        averaged.mapModes(grid.ave(coarse, 0)).toDense(),
                        y.mapModes(grid.ave(fine, 0)).toDense());

        double size = (1 + weighted(x, grid, coarse).norm())
                * (1 + weighted(y, grid, fine).norm());
        BaseTensor projected = averaged.mapModes(grid.ext(coarse, fine));
        Law projection = new Law("ext after ave is an orthogonal projection");
        projection.same(
                projected
                        .mapModes(grid.ave(fine, coarse))
                        .mapModes(grid.ext(coarse, fine))
                        .toDense(),
                projected.toDense());
        projection.same(
                weighted(y.add(projected.scale(-1)), grid, fine).inner(weighted(extended, grid, fine)), 0, size);
        new Law("ave is the adjoint of ext")
                .same(
                        weighted(extended, grid, fine).inner(weighted(y, grid, fine)),
                        weighted(x, grid, coarse).inner(weighted(averaged, grid, coarse)),
                        size);
        new Law("ext keeps the weighted norm")
                .same(
                        weighted(x, grid, coarse).norm(),
                        Definitions.ext(x.toDense(), grid, coarse, 2).norm(),
                        size);
        new Law("ext and ave leave the ranks alone")
                .holds(
                        extended.ranks().equals(x.ranks()) && averaged.ranks().equals(y.ranks()),
                        x.ranks() + " became " + extended.ranks() + " and " + y.ranks() + " became "
                                + averaged.ranks());
    }

    private static BaseTensor weighted(BaseTensor tensor, Grid grid, int level) {
        return tensor.mapModes(grid.weights(level, 0.5));
    }
}
