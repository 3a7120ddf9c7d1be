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

/** A file with some modes contracted with vectors. A tile of the result is the sum of all tiles along those modes. */
public final class Contraction {
    private final OperandFile operands;

    /** By the file's own modes, which include those that were contracted before. */
    private final Map<Integer, double[]> vectors = new TreeMap<>();

    private final Header header;

    public Contraction(OperandFile operands, Map<Integer, double[]> byVisibleMode) {
        Header source = operands.header();
        Selection visible = Selection.all(source);
        byVisibleMode.forEach((mode, vector) -> {
            long size = sizeOf(operands, mode);
            if (vector.length != size) {
                throw new MrtfException("a vector of " + vector.length + " values does not fit mode " + mode
                        + " of shape " + visible.info().logicalShape() + "; give one of " + size);
            }
            if (!Arrays.stream(vector).allMatch(Double::isFinite)) {
                throw new MrtfException("the vector holds NaN or an infinity; give finite values");
            }
            vectors.put(visible.keptModes().get(mode), vector);
        });
        this.operands = operands;
        Shape shape = source.info().shape();
        Map<String, Attribute> attributes = new TreeMap<>(source.info().attributes());
        List<Integer> contracted = new ArrayList<>(source.contractedModes());
        for (int mode : vectors.keySet()) {
            shape = shape.withSize(mode, 1);
            attributes.keySet().removeIf(name -> name.startsWith("axis." + mode + "."));
            contracted.add(mode);
        }
        this.header = Header.of(ArrayInfo.of(shape, ValueType.FLOAT64)
                        .withAxisNames(source.info().axisNames())
                        .withAttributes(attributes)
                        .withComplex(source.info().isComplex()))
                .withTileShape(source.tiling().tileShape())
                .withContractedModes(contracted);
    }

    /** The size of a mode that the user names, which must exist. */
    static long sizeOf(OperandFile operands, int visibleMode) {
        Shape shape = Selection.all(operands.header()).info().logicalShape();
        if (visibleMode < 0 || visibleMode >= shape.modes()) {
            throw new MrtfException("shape " + shape + " has no mode " + visibleMode + "; modes count from 0");
        }
        return shape.size(visibleMode);
    }

    public Header header() {
        return header;
    }

    public Operand tile(int number) {
        long[] sources = sources(number);
        Operand sum = term(sources[0]);
        for (int i = 1; i < sources.length; i++) {
            sum = sum.detached().plus(term(sources[i]).detached());
        }
        return sum;
    }

    public boolean isCoded(int number) {
        return operands.isCoded((int) sources(number)[0]);
    }

    /** The file's tiles that make a tile of the result. */
    long[] sources(int number) {
        Region box = header.tiling().region(number);
        for (Map.Entry<Integer, double[]> vector : vectors.entrySet()) {
            box = box.withRange(vector.getKey(), 0, vector.getValue().length);
        }
        return operands.header().tiling().tilesIn(box);
    }

    private Operand term(long source) {
        return applyTo(source, operands.tile(source));
    }

    /** Contracts values in the place of one of the file's tiles. */
    Operand applyTo(long source, Operand values) {
        Region box = operands.header().tiling().region(source);
        Operand result = values;
        for (Map.Entry<Integer, double[]> vector : vectors.entrySet()) {
            int mode = vector.getKey();
            result = result.contract(
                    mode, Arrays.copyOfRange(vector.getValue(), (int) box.start(mode), (int) box.end(mode)));
        }
        return result;
    }
}
