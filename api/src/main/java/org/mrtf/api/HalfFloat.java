package org.mrtf.api;

/** IEEE 754 binary16, which Java 17 lacks. */
final class HalfFloat {
    private HalfFloat() {}

    static double toDouble(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        double magnitude;
        if (exponent == 31) {
            magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        } else {
            magnitude = exponent == 0 ? fraction * 0x1p-24 : Math.scalb(1024.0 + fraction, exponent - 25);
        }
        return bits < 0 ? -magnitude : magnitude;
    }

    static short fromDouble(double value) {
        if (Double.isNaN(value)) {
            return 0x7e00;
        }
        int sign = Double.doubleToRawLongBits(value) < 0 ? 0x8000 : 0;
        double magnitude = Math.min(Math.abs(value), 65536);
        int exponent = Math.max(Math.getExponent(magnitude), -14);
        // A significand that rounds up to 2048 carries into the exponent, as it should.
        int significand = (int) Math.rint(Math.scalb(magnitude, 10 - exponent));
        return (short) (sign | (((exponent + 14) << 10) + significand));
    }
}
