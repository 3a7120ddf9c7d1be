package org.mrtf.compressor;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.Progress;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Edition;
import org.mrtf.codec.Header;
import org.mrtf.compressor.arithmetic.Contraction;
import org.mrtf.compressor.arithmetic.CopiedSum;
import org.mrtf.compressor.arithmetic.Mean;
import org.mrtf.compressor.arithmetic.Operand;
import org.mrtf.compressor.arithmetic.OperandFile;
import org.mrtf.compressor.arithmetic.ResultTiles;
import org.mrtf.compressor.job.Assembly;
import org.mrtf.compressor.job.AtomicOutput;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.MemoryPlan;
import org.mrtf.compressor.job.TargetMessages;
import org.mrtf.compressor.tile.CheckedTile;
import org.mrtf.linalg.Engine;
import org.mrtf.multires.MultiresTensor;

/**
 * Arithmetic from files to a file, tile by tile and in compressed form. It is immutable and thread-safe.
 *
 * <p>Operands count with their physical values before rounding, and results are float64. A gap in an operand is a gap
 * in the result. The result has the first operand's tiles, format and grid. A tile that is direct or has corrections is
 * more than a tensor, and is worked on as dense values; so is a product whose ranks would take more room than those.
 *
 * <p>An exact sum, difference or multiple of files of one tiling holds its operands' tiles as they are, so it is no
 * larger than they are together. Any exact result of over ten times that size comes with a {@link Summary#warnings
 * warning}.
 */
public final class Calculator {
    /** An exact result that is this many times the size of its operands is seldom what was wanted. */
    private static final int SURPRISING_GROWTH = 10;

    private final @Nullable Target target;
    private final Progress progress;
    private final boolean replace;
    private final int edition;

    private Calculator(@Nullable Target target, Progress progress, boolean replace, int edition) {
        this.target = target;
        this.progress = progress;
        this.replace = replace;
        this.edition = edition;
    }

    /** Arithmetic that discards nothing. */
    public static Calculator exact() {
        return new Calculator(null, Progress.NONE, false, Edition.LATEST);
    }

    /** Arithmetic whose results are rounded to a {@link Target#error} or a {@link Target#rank}. */
    public static Calculator to(Target target) {
        if (target.kind() != Target.Kind.ERROR && target.kind() != Target.Kind.RANK) {
            throw new IllegalArgumentException(
                    "arithmetic cannot round to --" + target.kind() + "; give --error or --rank");
        }
        if (!target.equals(target.alone())) {
            throw new IllegalArgumentException(
                    "arithmetic cannot round to '" + target + "'; compress its result to that");
        }
        return target.value() == 0 ? exact() : new Calculator(target, Progress.NONE, false, Edition.LATEST);
    }

    public Calculator withProgress(Progress listener) {
        return new Calculator(target, listener, replace, edition);
    }

    /** Whether an existing file is replaced; unless given, it is refused. */
    public Calculator replacing(boolean replaces) {
        return new Calculator(target, progress, replaces, edition);
    }

    /** Writes only what a reader of this {@link Edition} knows; the latest unless given. */
    public Calculator withEdition(int latest) {
        return new Calculator(target, progress, replace, Edition.checked(latest));
    }

    public Summary add(MrtfFile first, MrtfFile second, Path result) {
        return copiedSum(List.of(first, second), result, 1, 1)
                .orElseGet(() ->
                        combine(first, second, result, false, (tiles, left, right) -> tiles.of(left.plus(right))));
    }

    public Summary subtract(MrtfFile first, MrtfFile second, Path result) {
        return copiedSum(List.of(first, second), result, 1, -1)
                .orElseGet(() -> combine(
                        first, second, result, false, (tiles, left, right) -> tiles.of(left.plus(right.times(-1)))));
    }

    /** The entrywise product, of real arrays. */
    public Summary multiply(MrtfFile first, MrtfFile second, Path result) {
        first.operands().requireReal("multiply");
        second.operands().requireReal("multiply");
        return combine(first, second, result, true, ResultTiles::ofProduct);
    }

    public Summary scale(MrtfFile file, double factor, Path result) {
        if (!Double.isFinite(factor)) {
            throw new IllegalArgumentException("cannot scale by " + factor + "; give a finite number");
        }
        return copiedSum(List.of(file), result, factor)
                .orElseGet(() -> transform(file, result, operand -> operand.times(factor)));
    }

    /**
     * Lowers the ranks as far as the target allows; without one, drops only floating-point noise. The terms of a
     * sum become one.
     */
    public Summary round(MrtfFile file, Path result) {
        return transform(file, result, operand -> target == null ? operand.withoutNoise() : operand);
    }

    /** Contracts a mode with a vector. Readers of the result do not see that mode. */
    public Summary contract(MrtfFile file, int mode, double[] vector, Path result) {
        Contraction contraction = new Contraction(file.operands(), Map.of(mode, vector.clone()));
        return write(
                List.of(file),
                contraction.header(),
                result,
                tile -> new ResultTiles(target, edition, file.operands().formats(), contraction.isCoded(tile))
                        .of(contraction.tile(tile)));
    }

    /**
     * The mean along one or more modes, which readers of the result do not see. Gaps are left out, and a mean of gaps
     * alone is a gap.
     */
    public Summary mean(MrtfFile file, int[] modes, Path result) {
        Mean mean = new Mean(file.operands(), modes);
        return write(
                List.of(file),
                mean.header(),
                result,
                tile -> new ResultTiles(target, edition, file.operands().formats(), mean.isCoded(tile))
                        .of(mean.tile(tile)));
    }

    /** Writes a tensor as a file. */
    public Summary write(MultiresTensor tensor, Path result) {
        ResultTiles tiles = new ResultTiles(target, edition, BaseFormats.of(List.of(tensor.format())), false);
        return write(
                List.of(),
                Header.of(ArrayInfo.of(tensor.shape(), ValueType.FLOAT64)),
                result,
                tile -> tiles.of(Operand.of(tensor, 0)));
    }

    private Optional<Summary> copiedSum(List<MrtfFile> files, Path result, double... weights) {
        if (target != null || edition == Edition.FIRST) {
            return Optional.empty();
        }
        return CopiedSum.of(files.stream().map(MrtfFile::operands).toList(), weights)
                .map(sum -> write(files, sum.header(), result, sum::tile));
    }

    private interface Operation {
        CheckedTile apply(ResultTiles tiles, Operand first, Operand second);
    }

    private Summary combine(MrtfFile first, MrtfFile second, Path result, boolean changesUnits, Operation operation) {
        OperandFile left = first.operands();
        OperandFile right = second.operands();
        left.requireShapeOf(right);
        Map<String, Attribute> attributes = new TreeMap<>(left.header().info().attributes());
        if (changesUnits) {
            attributes.remove("units");
        }
        return write(List.of(first, second), ResultTiles.headerLike(left.header(), attributes), result, tile -> {
            Operand operand = left.tile(tile);
            return operation.apply(tilesFor(left, tile), operand, right.under(left, tile, operand));
        });
    }

    private Summary transform(MrtfFile file, Path result, UnaryOperator<Operand> operation) {
        OperandFile operands = file.operands();
        return write(
                List.of(file),
                ResultTiles.headerLike(
                        operands.header(), operands.header().info().attributes()),
                result,
                tile -> tilesFor(operands, tile).of(operation.apply(operands.tile(tile))));
    }

    private ResultTiles tilesFor(OperandFile first, int tile) {
        return new ResultTiles(target, edition, first.formats(), first.isCoded(tile));
    }

    private Summary write(List<MrtfFile> operands, Header header, Path result, IntFunction<CheckedTile> tiles) {
        Header stated = (target == null ? header : header.withTarget(TargetMessages.of(target, header.info())))
                .withEditionLimit(edition);
        Engine.preload();
        FileOverview written = AtomicOutput.write(
                result,
                replace,
                out -> Assembly.of(
                        stated, out, MemoryPlan.tilesAtOnce(header), progress, (tile, step) -> tiles.apply(tile)));
        long given =
                operands.stream().mapToLong(file -> file.operands().bytes()).sum();
        if (target == null && given > 0 && written.bytes() > SURPRISING_GROWTH * given) {
            return new Summary(written.withWarning("the exact result is " + written.bytes() / given
                    + " times as large as its " + (operands.size() == 1 ? "operand" : "operands together")
                    + "; give --error for a small file"));
        }
        return new Summary(written);
    }
}
