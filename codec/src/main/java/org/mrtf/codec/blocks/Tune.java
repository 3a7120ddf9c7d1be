package org.mrtf.codec.blocks;

public final class Tune {
    public static double get(String n, double d) {
        return Double.parseDouble(System.getProperty(n, "" + d));
    }

    public static int i(String n, int d) {
        return (int) get(n, d);
    }

    public static final double[] R = {get("r0", .44), get("r1", .2), get("r2", .05), get("r3", 1.0), get("r4", 4)};
}
