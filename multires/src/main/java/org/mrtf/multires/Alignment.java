package org.mrtf.multires;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Truncation;
import org.mrtf.api.internal.OperandChecks;
import org.mrtf.multires.ext.ModeSpace;
import org.mrtf.multires.solve.Objective;

/** Brings the second operand of an operation to the first one's format and grid, exactly. */
final class Alignment {
    private Alignment() {}

    static MultiresTensor bring(MultiresTensor tensor, MultiresTensor like) {
        requireSameShape(like, tensor);
        return onGrid(inFormat(tensor, like.format()), like.grid());
    }

    static void requireSameShape(MultiresTensor first, MultiresTensor second) {
        if (!first.shape().equals(second.shape())) {
            throw new MrtfException("the shapes " + first.shape() + " and " + second.shape()
                    + " differ; both operands need the same one");
        }
    }

    static MultiresTensor inFormat(MultiresTensor tensor, BaseFormat format) {
        if (format.combinesWith(tensor.format())) {
            return tensor;
        }
        return MultiresTensor.of(
                tensor.grid(),
                format,
                tensor.levels().stream()
                        .map(level -> level.map(present -> convert(present, format)))
                        .toList());
    }

    private static BaseTensor convert(BaseTensor level, BaseFormat format) {
        if (level.shape().count() > DenseTensor.MAX_COUNT) {
            throw new MrtfException(
                    "a tensor in " + OperandChecks.name(level.format()) + " is too large to convert to "
                            + OperandChecks.name(format)
                            + "; compress both operands with the same --format, and with --rank so that the modes keep their order");
        }
        DenseTensor dense = level.toDense();
        return format.approximate(dense, Truncation.toTolerance(Objective.NOISE * dense.norm()))
                .tensor();
    }

    static MultiresTensor onGrid(MultiresTensor tensor, Grid grid) {
        Grid own = tensor.grid();
        if (own.equals(grid)) {
            return tensor;
        }
        List<Optional<BaseTensor>> moved = new ArrayList<>(Collections.nCopies(grid.depth() + 1, Optional.empty()));
        for (int k = 0; k <= own.depth(); k++) {
            BaseTensor level = tensor.levels().get(k).orElse(null);
            if (level != null) {
                int home = 0;
                while (own.levelsHeldBy(grid, home) <= k) {
                    home++;
                }
                BaseTensor extended = level.mapModes(ModeSpace.perMode(own, k, grid, home, ModeSpace::extTo));
                moved.set(home, LinearOperations.sum(moved.get(home), Optional.of(extended)));
            }
        }
        return MultiresTensor.of(grid, tensor.format(), moved);
    }
}
