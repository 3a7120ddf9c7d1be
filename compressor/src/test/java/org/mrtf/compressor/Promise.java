package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Packing;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;

/** Checks a promise in decimal arithmetic, with none of the compressor's own measuring. */
final class Promise {
    private static final MathContext DIGITS = new MathContext(60);

    /** A cell that is no gap, in physical units. */
    private record Cell(BigDecimal value, BigDecimal error) {}

    private Promise() {}

    static void assertKept(Target target, ArraySource source, MrtfFile file) {
        ArrayInfo info = source.info();
        assertThat(file.info()).isEqualTo(info);
        TypedArray original = source.readAll();
        TypedArray restored = file.readAll();
        Packing packing = info.packing();
        OptionalInt sliceMode =
                target.sliceMode().stream().mapToInt(Integer::parseInt).findFirst();
        Map<Long, List<Cell>> slices = new TreeMap<>();
        assertThat(IntStream.range(0, original.count()).filter(i -> restored.isMasked(i) != original.isMasked(i)))
                .as("cells whose mask differs")
                .isEmpty();
        for (int i = 0; i < original.count(); i++) {
            if (isGap(original, i, info) || isGap(restored, i, info)) {
                assertThat(restored.bits(i)).as("gap at %d", i).isEqualTo(original.bits(i));
                continue;
            }
            long packed = indexAlong(packing.mode(), i, info.shape());
            BigDecimal scale = new BigDecimal(packing.scale(packed));
            BigDecimal value = exact(original, i).multiply(scale).add(new BigDecimal(packing.offset(packed)), DIGITS);
            BigDecimal error = exact(original, i)
                    .subtract(exact(restored, i), DIGITS)
                    .multiply(scale, DIGITS)
                    .abs();
            slices.computeIfAbsent(indexAlong(sliceMode, i, info.shape()), index -> new ArrayList<>())
                    .add(new Cell(value, error));
        }
        slices.values().forEach(cells -> assertErrors(target, cells));
        if (target.kind() == Target.Kind.RATIO) {
            assertThat(file.summary().bytes() * target.value())
                    .isLessThanOrEqualTo((double) original.bytes().capacity());
        }
        if (target.kind() == Target.Kind.RANK) {
            assertThat(file.summary().format()).doesNotContain("direct");
        }
        List<Cell> all = slices.values().stream().flatMap(List::stream).toList();
        BigDecimal squares = sumOfSquares(all, Cell::value);
        if (squares.signum() > 0) {
            double error = sumOfSquares(all, Cell::error)
                    .divide(squares, DIGITS)
                    .sqrt(DIGITS)
                    .doubleValue();
            assertThat(file.summary().accuracy().orElseThrow().error()).isCloseTo(error, within(1e-6 * error + 1e-15));
        }
        if (EnumSet.of(Target.Kind.ERROR, Target.Kind.NRMSE, Target.Kind.RMSE, Target.Kind.PSNR)
                .contains(target.kind())) {
            assertNoWorseThanTheMean(all);
        }
    }

    /** No stored value may lie outside the smallest and the largest of the original's. */
    static void assertWithinRange(ArraySource source, MrtfFile file) {
        List<BigDecimal> original = valid(source.readAll(), source.info());
        List<BigDecimal> restored = valid(file.readAll(), source.info());
        if (!original.isEmpty()) {
            assertThat(Collections.min(restored)).isGreaterThanOrEqualTo(Collections.min(original));
            assertThat(Collections.max(restored)).isLessThanOrEqualTo(Collections.max(original));
        }
    }

    private static List<BigDecimal> valid(TypedArray array, ArrayInfo info) {
        return IntStream.range(0, array.count())
                .filter(i -> !isGap(array, i, info))
                .mapToObj(i -> exact(array, i))
                .toList();
    }

    private static void assertErrors(Target target, List<Cell> cells) {
        BigDecimal errors = sumOfSquares(cells, Cell::error);
        BigDecimal count = BigDecimal.valueOf(cells.size());
        switch (target.kind()) {
            case ERROR ->
                assertThat(errors)
                        .isLessThanOrEqualTo(sumOfSquares(cells, Cell::value).multiply(squared(target.value())));
            case NRMSE ->
                assertThat(errors)
                        .isLessThanOrEqualTo(squaresAboutTheMean(cells).multiply(squared(target.value())));
            case RMSE -> assertThat(errors).isLessThanOrEqualTo(count.multiply(squared(target.value())));
            case MAX_ERROR -> assertThat(cells).allMatch(cell -> cell.error.doubleValue() <= target.value());
            case MAX_RELATIVE_ERROR ->
                assertThat(cells)
                        .allMatch(cell ->
                                cell.error.compareTo(cell.value.abs().multiply(new BigDecimal(target.value()))) <= 0);
            case PSNR -> {
                List<BigDecimal> values = cells.stream().map(Cell::value).toList();
                BigDecimal range = Collections.max(values).subtract(Collections.min(values));
                assertThat(errors)
                        .isLessThanOrEqualTo(
                                range.pow(2).multiply(count).multiply(squared(Math.pow(10, -target.value() / 20))));
            }
            case RATIO, RANK -> {}
        }
        if (target.keepsZeros()) {
            assertThat(cells).allMatch(cell -> cell.value.signum() != 0 || cell.error.signum() == 0);
        }
    }

    /** A constant array may miss its mean by what the target allows, if it must be stored as a quantised tensor. */
    private static void assertNoWorseThanTheMean(List<Cell> cells) {
        BigDecimal variation = cells.isEmpty() ? BigDecimal.ZERO : squaresAboutTheMean(cells);
        if (variation.signum() > 0) {
            assertThat(sumOfSquares(cells, Cell::error)).isLessThanOrEqualTo(variation.multiply(squared(1.00001)));
        }
    }

    private static BigDecimal squaresAboutTheMean(List<Cell> cells) {
        BigDecimal mean = cells.stream()
                .map(Cell::value)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(BigDecimal.valueOf(cells.size()), DIGITS);
        return sumOfSquares(cells, cell -> cell.value.subtract(mean, DIGITS));
    }

    private static BigDecimal sumOfSquares(List<Cell> cells, Function<Cell, BigDecimal> term) {
        return cells.stream().map(term).reduce(BigDecimal.ZERO, (sum, next) -> sum.add(next.pow(2, DIGITS), DIGITS));
    }

    private static long indexAlong(OptionalInt mode, int cell, Shape shape) {
        return mode.isEmpty()
                ? 0
                : cell / shape.count(mode.getAsInt() + 1, shape.modes()) % shape.size(mode.getAsInt());
    }

    private static BigDecimal squared(double value) {
        return new BigDecimal(value).pow(2);
    }

    private static boolean isGap(TypedArray array, int i, ArrayInfo info) {
        return !Double.isFinite(array.get(i))
                || info.fillBits().contains(array.bits(i))
                || array.isMasked(i)
                || info.validRange().filter(range -> isOutside(array, i, range)).isPresent();
    }

    private static boolean isOutside(TypedArray array, int i, ValidRange range) {
        TypedArray ends = TypedArray.zeros(Shape.of(2), array.type());
        ends.setBits(0, range.minBits());
        ends.setBits(1, range.maxBits());
        return exact(array, i).compareTo(exact(ends, 0)) < 0 || exact(array, i).compareTo(exact(ends, 1)) > 0;
    }

    private static BigDecimal exact(TypedArray array, int i) {
        return switch (array.type()) {
            case INT64 -> BigDecimal.valueOf(array.bits(i));
            case UINT64 -> new BigDecimal(Long.toUnsignedString(array.bits(i)));
            default -> new BigDecimal(array.get(i), DIGITS);
        };
    }
}
