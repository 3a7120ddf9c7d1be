package org.mrtf.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedArrayTest {
    @ParameterizedTest
    @CsvSource({
        "UINT8, 2.5, 2",
        "UINT8, 3.5, 4",
        "UINT8, -7, 0",
        "UINT8, 1e30, ff",
        "INT16, -1e9, 8000",
        "INT8, -1, ff",
        "BOOL, 0.7, 1",
        "UINT32, 5e9, ffffffff",
        "INT64, 1e19, 7fffffffffffffff",
        "UINT64, 1e20, ffffffffffffffff",
        "UINT64, 9223372036854777856, 8000000000000800",
        "FLOAT32, 1e39, 7f7fffff",
        "FLOAT16, 1, 3c00",
        "FLOAT16, 1e6, 7bff",
        "FLOAT16, -Infinity, fc00",
        "FLOAT16, 6e-8, 1",
        "FLOAT16, 2049, 6800",
        "FLOAT16, 2047.6, 6800"
    })
    void valuesAreRoundedToEvenAndClamped(ValueType type, double value, String bits) {
        TypedArray array = TypedArray.zeros(Shape.of(2), type);
        array.set(0, value);
        array.set(1, new double[] {value}, 0, 1);
        assertThat(List.of(array.bits(0), array.bits(1))).containsOnly(Long.parseUnsignedLong(bits, 16));
        assertThat(array.toDense().toArray()).containsOnly(type.round(value));
    }

    @Test
    void everyHalfFloatComesBack() {
        TypedArray array = TypedArray.zeros(Shape.of(2), ValueType.FLOAT16);
        for (int bits = 0; bits < 1 << 16; bits++) {
            array.setBits(0, bits);
            array.set(1, array.get(0));
            assertThat(array.bits(1)).isEqualTo(Double.isNaN(array.get(0)) ? 0x7e00 : bits);
        }
    }
}
