package org.mrtf.compressor.arithmetic;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Header;
import org.mrtf.codec.SumOfFiles;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.tile.CheckedTile;

/** An exact weighted sum whose tiles are the operands' own, copied. It is no larger than they are together. */
public final class CopiedSum {
    private final SumOfFiles sum;
    private final List<OperandFile> operands;

    private CopiedSum(SumOfFiles sum, List<OperandFile> operands) {
        this.sum = sum;
        this.operands = operands;
    }

    /** The sum with a weight for each operand, unless it is better computed, or has to be. */
    public static Optional<CopiedSum> of(List<OperandFile> operands, double... weights) {
        operands.forEach(operands.get(0)::requireShapeOf);
        Header first = operands.get(0).header();
        return SumOfFiles.of(
                        ResultTiles.headerLike(first, first.info().attributes()),
                        IntStream.range(0, weights.length)
                                .mapToObj(i -> new SumOfFiles.WeightedFile(
                                        weights[i], operands.get(i).reader()))
                                .toList())
                .map(sum -> new CopiedSum(sum, operands));
    }

    public Header header() {
        return sum.header();
    }

    public CheckedTile tile(int number) {
        EncodedTile tile = sum.tile(number);
        if (sum.mayOverflow(tile)) {
            requireInRange(tile, number);
        }
        // An error of 0 is the same share of any norm, so the norm need not be known.
        return new CheckedTile(tile, Statistics.ofNorm(Norm.of(1)), Deviation.NONE);
    }

    private void requireInRange(EncodedTile tile, int number) {
        DecodedTile decoded;
        try {
            decoded = tile.decode(operands.get(0).formats());
        } catch (CodecException refusal) {
            // An operand that is at fault itself is refused in its own words.
            operands.forEach(operand -> operand.tile(number));
            throw refusal.kind() == CodecException.Kind.CORRUPT ? ResultTiles.tooLarge() : refusal;
        }
        decoded.tensor()
                .ifPresent(tensor ->
                        ResultTiles.requireInRange(new Norm(tensor.norm(), decoded.exponent()), tile.shape()));
    }
}
