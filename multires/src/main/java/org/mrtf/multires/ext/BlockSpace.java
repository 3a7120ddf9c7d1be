package org.mrtf.multires.ext;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.ModeMap;

/** The vectors that are constant on cells of one length, of which the last may be short. */
record BlockSpace(long finestSize, long cellLength) implements ModeSpace {
    @Override
    public long size() {
        return (finestSize - 1) / cellLength + 1;
    }

    @Override
    public ModeMap weights(double power) {
        double[] factors = new double[intSize()];
        Arrays.fill(factors, Math.pow((double) cellLength, power));
        factors[factors.length - 1] = Math.pow((double) (finestSize - (factors.length - 1) * cellLength), power);
        return ModeMap.diagonal(factors);
    }

    @Override
    public boolean liesIn(ModeSpace other) {
        return size() == 1
                || other.isFull()
                || (other instanceof BlockSpace blocks && cellLength % blocks.cellLength == 0);
    }

    @Override
    public boolean productsLieIn(ModeSpace finer) {
        return true;
    }

    @Override
    public ModeMap extTo(ModeSpace other) {
        long fine = other.runLength();
        int[] parents = new int[other.intSize()];
        Arrays.setAll(parents, cell -> (int) (cell * fine / cellLength));
        return ModeMap.select(intSize(), parents);
    }

    @Override
    public long runLength() {
        return cellLength;
    }

    @Override
    public ModeMap toRuns(long from, long to) {
        return ModeMap.select(intSize(), IntStream.range((int) from, (int) to).toArray());
    }

    @Override
    public ModeMap toCoordinates() {
        return weights(0.5);
    }

    @Override
    public ModeMap fromCoordinates() {
        return weights(-0.5);
    }

    @Override
    public ModeMap embedIn(ModeSpace finer) {
        return fromCoordinates().andThen(extTo(finer)).andThen(finer.toCoordinates());
    }
}
