package org.mrtf.compressor.arithmetic;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.codec.Header;
import org.mrtf.multires.MultiresTensor;

/** The means of a file along some modes. Gaps are left out, and a mean of nothing else is a gap. */
public final class Mean {
    private final OperandFile operands;
    private final Contraction contraction;

    public Mean(OperandFile operands, int[] visibleModes) {
        if (visibleModes.length == 0 || Arrays.stream(visibleModes).distinct().count() < visibleModes.length) {
            throw new IllegalArgumentException("cannot take a mean over the modes " + Arrays.toString(visibleModes)
                    + "; give one or more, each once");
        }
        Map<Integer, double[]> weights = new TreeMap<>();
        for (int mode : visibleModes) {
            double[] equal = new double[DenseTensor.countOf(Shape.of(Contraction.sizeOf(operands, mode)))];
            Arrays.fill(equal, 1.0 / equal.length);
            weights.put(mode, equal);
        }
        this.operands = operands;
        this.contraction = new Contraction(operands, weights);
    }

    public Header header() {
        return contraction.header();
    }

    public boolean isCoded(int number) {
        return contraction.isCoded(number);
    }

    public Operand tile(int number) {
        long[] sources = contraction.sources(number);
        if (Arrays.stream(sources).anyMatch(operands::hasGaps)) {
            return withoutGaps(sources, header().tiling().region(number).shape());
        }
        Operand mean = contraction.tile(number);
        MultiresTensor tensor = mean.tensor();
        // A tensor keeps its ranks when it loses a mode, so it may now have more numbers than cells.
        return tensor != null && tensor.numbers() > mean.shape().count() && mean.fitsDense()
                ? Operand.of(tensor, mean.exponent()).denseOnly()
                : mean;
    }

    /** The mean with zeros for the gaps, over the share of the cells that are no gaps. */
    private Operand withoutGaps(long[] sources, Shape shape) {
        double[] means = new double[DenseTensor.countOf(shape)];
        double[] shares = new double[means.length];
        for (long source : sources) {
            Operand tile = operands.tile(source);
            double[] values = tile.dense().toArray();
            double[] present = new double[values.length];
            for (int cell = 0; cell < values.length; cell++) {
                present[cell] = Double.isFinite(values[cell]) ? 1 : 0;
                values[cell] = present[cell] == 1 ? values[cell] : 0;
            }
            addContracted(source, DenseTensor.wrap(tile.shape(), values), means);
            addContracted(source, DenseTensor.wrap(tile.shape(), present), shares);
        }
        Arrays.setAll(means, cell -> shares[cell] == 0 ? Double.NaN : means[cell] / shares[cell]);
        boolean hasGaps = Arrays.stream(shares).anyMatch(share -> share == 0);
        return new Operand(shape, null, 0, hasGaps, () -> DenseTensor.wrap(shape, means));
    }

    private void addContracted(long source, DenseTensor values, double[] total) {
        double[] term = contraction
                .applyTo(source, new Operand(values.shape(), null, 0, false, () -> values))
                .dense()
                .toArray();
        Arrays.setAll(total, cell -> total[cell] + term[cell]);
    }
}
