package org.mrtf.multires.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Truncation;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** A target that is itself compressed. It is never expanded: its levels are terms like any other. */
public final class CompressedObjective implements Objective {
    private final MultiresTensor target;
    private final double norm;

    /** For each level, the negated levels of the target on its grid, as a refiner subtracts them. */
    private final List<List<BaseTensor>> negated = new ArrayList<>();

    /** The levels will have the grid and the format of the target. */
    public CompressedObjective(MultiresTensor target) {
        this.target = target;
        Grid grid = target.grid();
        LevelCoordinates coordinates = new LevelCoordinates(grid);
        norm = target.norm();
        for (int k = 0; k <= grid.depth(); k++) {
            List<BaseTensor> terms = new ArrayList<>();
            for (int j = 0; j <= grid.depth(); j++) {
                List<ModeMap> transfer = coordinates.between(j, k);
                coordinates
                        .encode(target, j)
                        .ifPresent(level -> terms.add(level.scale(-1).mapModes(transfer)));
            }
            negated.add(terms);
        }
    }

    @Override
    public Grid grid() {
        return target.grid();
    }

    @Override
    public double readCost(int level) {
        return 4.0
                * (double) negated.get(level).stream()
                        .mapToLong(BaseTensor::numbers)
                        .sum();
    }

    @Override
    public double norm() {
        return norm;
    }

    @Override
    public Optional<Refiner> refiner(int level, BaseFormat format, Ranks ranks, @Nullable BaseTensor start) {
        return format.refiner(grid().shape(level), null, ranks, start).map(refiner -> new Refiner() {
            @Override
            public Step refine(List<BaseTensor> subtracted) {
                return step(level, refiner.refine(withTarget(level, subtracted)).tensor());
            }

            @Override
            public void close() {
                refiner.close();
            }
        });
    }

    @Override
    public Refiner.Step round(int level, BaseFormat format, Truncation truncation, List<BaseTensor> subtracted) {
        BaseTensor sum = withTarget(level, subtracted).stream()
                .reduce(BaseTensor::add)
                .orElseGet(() -> format.zero(grid().shape(level)));
        return step(level, sum.round(truncation).tensor().scale(-1));
    }

    private List<BaseTensor> withTarget(int level, List<BaseTensor> subtracted) {
        return Stream.concat(negated.get(level).stream(), subtracted.stream()).toList();
    }

    private Refiner.Step step(int level, BaseTensor tensor) {
        return new Refiner.Step(
                tensor, -negated.get(level).stream().mapToDouble(tensor::inner).sum());
    }

    @Override
    public double distance(MultiresTensor approximation) {
        return target.subtract(approximation).norm();
    }
}
