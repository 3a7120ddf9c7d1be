package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Packing;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;

/** Checks a promise in decimal arithmetic, with none of the compressor's own measuring. */
final class Promise {
    private static final MathContext DIGITS = new MathContext(60);

    private Promise() {}

    static void assertKept(Target target, ArraySource source, MrtfFile file) {
        ArrayInfo info = source.info();
        assertThat(file.info()).isEqualTo(info);
        TypedArray original = source.readAll();
        TypedArray restored = file.readAll();
        Packing packing = info.packing();
        int mode = packing.mode().orElse(0);
        long inner = info.shape().modes() == 0
                ? 1
                : info.shape().count(mode + 1, info.shape().modes());
        BigDecimal errors = BigDecimal.ZERO;
        BigDecimal squares = BigDecimal.ZERO;
        BigDecimal worst = BigDecimal.ZERO;
        List<BigDecimal> known = new ArrayList<>();
        for (int i = 0; i < original.count(); i++) {
            assertThat(restored.isMasked(i)).as("mask at %d", i).isEqualTo(original.isMasked(i));
            if (isGap(original, i, info) || isGap(restored, i, info)) {
                assertThat(restored.bits(i)).as("gap at %d", i).isEqualTo(original.bits(i));
                continue;
            }
            long slice = packing.mode().isEmpty() ? 0 : i / inner % info.shape().size(mode);
            BigDecimal scale = new BigDecimal(packing.scale(slice));
            BigDecimal value = exact(original, i).multiply(scale).add(new BigDecimal(packing.offset(slice)), DIGITS);
            BigDecimal error = exact(original, i)
                    .subtract(exact(restored, i), DIGITS)
                    .multiply(scale, DIGITS)
                    .abs();
            errors = errors.add(error.pow(2, DIGITS), DIGITS);
            squares = squares.add(value.pow(2, DIGITS), DIGITS);
            worst = worst.max(error);
            known.add(value);
        }
        BigDecimal count = BigDecimal.valueOf(known.size());
        switch (target.kind()) {
            case ERROR -> assertThat(errors).isLessThanOrEqualTo(squares.multiply(squared(target.value())));
            case RMSE -> assertThat(errors).isLessThanOrEqualTo(count.multiply(squared(target.value())));
            case MAX_ERROR -> assertThat(worst.doubleValue()).isLessThanOrEqualTo(target.value());
            case PSNR -> {
                BigDecimal range = known.isEmpty()
                        ? BigDecimal.ZERO
                        : Collections.max(known).subtract(Collections.min(known));
                assertThat(errors)
                        .isLessThanOrEqualTo(
                                range.pow(2).multiply(count).multiply(squared(Math.pow(10, -target.value() / 20))));
            }
            case RATIO ->
                assertThat(file.summary().bytes() * target.value())
                        .isLessThanOrEqualTo((double) original.bytes().capacity());
            case RANK -> assertThat(file.summary().format()).doesNotContain("direct");
        }
        if (squares.signum() > 0) {
            double error = errors.divide(squares, DIGITS).sqrt(DIGITS).doubleValue();
            assertThat(file.summary().accuracy().orElseThrow().error()).isCloseTo(error, within(1e-6 * error + 1e-15));
        }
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
