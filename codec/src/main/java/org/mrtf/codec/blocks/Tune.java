package org.mrtf.codec.blocks;

public final class Tune {
    public static double get(String n, double d) {
        return Double.parseDouble(System.getProperty(n, "" + d));
    }

    public static int i(String n, int d) {
        return (int) get(n, d);
    }
}
