package org.mrtf.compressor.arithmetic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Header;
import org.mrtf.compressor.read.Selection;

/** A file with one mode contracted with a vector. Each tile of the result is the sum of a row of the file's tiles. */
public final class Contraction {
    private final OperandFile operands;
    private final int mode;
    private final double[] vector;
    private final Header header;

    public Contraction(OperandFile operands, int visibleMode, double[] vector) {
        Header source = operands.header();
        Selection visible = Selection.all(source);
        Shape shape = visible.info().logicalShape();
        if (visibleMode < 0 || visibleMode >= shape.modes()) {
            throw new MrtfException("shape " + shape + " has no mode " + visibleMode + "; modes count from 0");
        }
        if (vector.length != shape.size(visibleMode)) {
            throw new MrtfException("a vector of " + vector.length + " values does not fit mode " + visibleMode
                    + " of shape " + shape + "; give one of " + shape.size(visibleMode));
        }
        if (!Arrays.stream(vector).allMatch(Double::isFinite)) {
            throw new MrtfException("the vector holds NaN or an infinity; give finite values");
        }
        this.operands = operands;
        this.mode = visible.keptModes().get(visibleMode);
        this.vector = vector;
        Map<String, Attribute> attributes = new TreeMap<>(source.info().attributes());
        attributes.keySet().removeIf(name -> name.startsWith("axis." + mode + "."));
        List<Integer> contracted = new ArrayList<>(source.contractedModes());
        contracted.add(mode);
        this.header = Header.of(ArrayInfo.of(source.info().shape().withSize(mode, 1), ValueType.FLOAT64)
                        .withAxisNames(source.info().axisNames())
                        .withAttributes(attributes)
                        .withComplex(source.info().isComplex()))
                .withTileShape(source.tiling().tileShape())
                .withContractedModes(contracted);
    }

    public Header header() {
        return header;
    }

    public Operand tile(int number) {
        long[] row = row(number);
        Operand sum = term(row[0]);
        for (int i = 1; i < row.length; i++) {
            sum = sum.detached().plus(term(row[i]).detached());
        }
        return sum;
    }

    public boolean isCoded(int number) {
        return operands.isCoded((int) row(number)[0]);
    }

    private long[] row(int number) {
        return operands.header().tiling().tilesIn(header.tiling().region(number).withRange(mode, 0, vector.length));
    }

    private Operand term(long tile) {
        Region box = operands.header().tiling().region(tile);
        return operands.tile(tile)
                .contract(mode, Arrays.copyOfRange(vector, (int) box.start(mode), (int) box.end(mode)));
    }
}
