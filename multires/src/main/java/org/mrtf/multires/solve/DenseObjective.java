package org.mrtf.multires.solve;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.api.internal.DenseKernels;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Workspace;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** A dense target. Its averages are computed once, off the heap, and no sweep forms a residual unless it has to. */
public final class DenseObjective implements Objective {
    private static final int SLAB_VALUES = 1 << 20;

    private final Workspace workspace = new Workspace();
    private final Grid grid;
    private final DenseTensor values;

    /** For each level, ave of the target in coordinates. */
    private final DenseTensor[] averages;

    private final double norm;

    public DenseObjective(DenseTensor target, Grid grid) {
        if (!target.shape().equals(grid.shape())) {
            throw new IllegalArgumentException(
                    "a tensor of shape " + target.shape() + " does not fit the grid " + grid);
        }
        norm = target.norm();
        if (!Double.isFinite(norm)) {
            throw new MrtfException("the tensor holds NaN or infinity; fill its gaps first, as the compressor does");
        }
        this.grid = grid;
        averages = new DenseTensor[grid.depth() + 1];
        values = target;
        averages[grid.depth()] = new LevelCoordinates(grid).encode(target, workspace);
        for (int k = grid.depth(); k > 0; k--) {
            averages[k - 1] = grid.shape(k - 1).equals(grid.shape(k)) ? averages[k] : coarsened(k);
        }
    }

    /** The next coarser level, a slab of the first mode at a time. */
    private DenseTensor coarsened(int level) {
        Shape fine = grid.shape(level);
        Shape coarse = grid.shape(level - 1);
        List<ModeMap> maps = new LevelCoordinates(grid).between(level, level - 1);
        DoubleBuffer result = workspace.take((int) coarse.count());
        int perRow = (int) coarse.count(1, coarse.modes());
        int rowsAtOnce = (int) Math.max(1, Math.max(Parallel.GRAIN, fine.size(0)) / fine.count(1, fine.modes()));
        Parallel.forRanges(
                coarse.intSize(0),
                fine.modes() == 1 ? coarse.intSize(0) : Math.max(rowsAtOnce, coarse.intSize(0) / 256),
                (from, to) -> {
                    DenseTensor slab = averages[level].mapAxis(
                            0,
                            maps.get(0)
                                    .andThen(ModeMap.select(
                                            coarse.intSize(0),
                                            IntStream.range(from, to).toArray())));
                    for (int mode = 1; mode < maps.size(); mode++) {
                        slab = slab.mapAxis(mode, maps.get(mode));
                    }
                    result.put(from * perRow, slab.values(), 0, slab.count());
                });
        return DenseTensor.wrap(coarse, result);
    }

    /** Ave of the target on a level, in coordinates. It is valid until this objective is closed. */
    public DenseTensor average(int level) {
        return averages[level];
    }

    /** The iterate whose only level is the finest. */
    public Iterate plain(BaseTensor finest) {
        return Iterate.empty(this, finest.format()).with(grid.depth(), step(finest, averages[grid.depth()]));
    }

    @Override
    public Grid grid() {
        return grid;
    }

    @Override
    public double readCost(int level) {
        return averages[level].count();
    }

    @Override
    public double norm() {
        return norm;
    }

    @Override
    public Optional<Refiner> refiner(int level, BaseFormat format, Ranks ranks, @Nullable BaseTensor start) {
        return format.refiner(grid.shape(level), averages[level], ranks, start);
    }

    @Override
    public Refiner.Step round(int level, BaseFormat format, Truncation truncation, List<BaseTensor> subtracted) {
        DenseTensor target = averages[level];
        BaseTensor rounded;
        try (Workspace scratch = new Workspace()) {
            rounded = format.approximate(
                            subtracted.isEmpty() ? target : residual(target, subtracted, scratch), truncation)
                    .tensor();
        }
        return step(rounded, target);
    }

    private static Refiner.Step step(BaseTensor tensor, DenseTensor target) {
        return new Refiner.Step(
                tensor,
                slabs(target.shape()).stream()
                        .mapToDouble(slab -> expand(tensor, slab).inner(target.slice(slab)))
                        .sum());
    }

    private static DenseTensor residual(DenseTensor target, List<BaseTensor> terms, Workspace scratch) {
        DoubleBuffer residual = scratch.take(target.count());
        List<Region> slabs = slabs(target.shape());
        for (Region slab : slabs) {
            double[] rest = target.slice(slab).toArray();
            terms.forEach(term -> DenseKernels.addScaled(-1, expand(term, slab).values(), rest));
            residual.put(rest);
        }
        return DenseTensor.wrap(target.shape(), residual.flip());
    }

    private static DenseTensor expand(BaseTensor tensor, Region slab) {
        return (slab.shape().equals(tensor.shape()) ? tensor : tensor.slice(slab)).toDense();
    }

    @Override
    public double distance(MultiresTensor approximation) {
        return slabs(grid.shape()).stream()
                .mapToDouble(slab ->
                        approximation.toDense(slab).subtract(values.slice(slab)).norm())
                .reduce(0, Math::hypot);
    }

    /** At most eight ranges of the first mode, so that nothing as large as the tensor is expanded at once. */
    private static List<Region> slabs(Shape shape) {
        long size = shape.size(0);
        long count = Math.min(Math.min(size, 8), shape.count() / SLAB_VALUES + 1);
        return LongStream.range(0, count)
                .mapToObj(i -> Region.all(shape).withRange(0, size * i / count, size * (i + 1) / count))
                .toList();
    }

    @Override
    public void close() {
        workspace.close();
    }
}
