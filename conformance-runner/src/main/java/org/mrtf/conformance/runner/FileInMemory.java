package org.mrtf.conformance.runner;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Header;
import org.mrtf.codec.Limits;
import org.mrtf.codec.MrtfDatasetReader;
import org.mrtf.codec.MrtfReader;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.spec.proto.Protocol;

/** A small file that came or goes through a pipe. */
record FileInMemory(MrtfReader reader, BaseFormats formats) {
    static FileInMemory of(ByteString bytes, BaseFormats formats) {
        return new FileInMemory(MrtfReader.open(bytes.toByteArray(), Limits.defaults()), formats);
    }

    /** The array that a request asks for, which may be a variable of a dataset. */
    static FileInMemory of(Protocol.ReadOrBuilder read, BaseFormats formats) {
        return read.getVariable().isEmpty()
                ? of(read.getFile(), formats)
                : new FileInMemory(
                        MrtfDatasetReader.open(read.getFile().toByteArray(), Limits.defaults())
                                .member(read.getVariable()),
                        formats);
    }

    ArrayInfo info() {
        return reader.header().info();
    }

    /** The tensor of a file that is one tensor tile. */
    MultiresTensor tensor() {
        DecodedTile tile = reader.decode(0, formats);
        if (reader.header().tiling().count() > 1 || tile.tensor().isEmpty()) {
            throw new MrtfException("the file is not one tensor tile");
        }
        MultiresTensor stored = tile.tensor().orElseThrow();
        return tile.exponent() == 0 ? stored : stored.scale(Math.scalb(1.0, tile.exponent()));
    }

    /** The region that a request asks for. */
    Region region(Protocol.ReadOrBuilder read) {
        return read.getSizeCount() == 0
                ? Region.all(info().shape())
                : Region.of(
                        read.getStartList().stream().mapToLong(start -> start).toArray(),
                        Messages.shape(read.getSizeList()));
    }

    /** A byte for each cell of a region, which is 1 if the cell is masked; none if the file has no mask. */
    ByteString mask(Region region) {
        return info().isMasked()
                ? ByteString.copyFrom(
                        reader.read(region, formats).mask().orElseThrow().bytes())
                : ByteString.EMPTY;
    }

    TypedArray unrounded() {
        return read(Region.all(info().shape()), Integer.MAX_VALUE, true);
    }

    /** The values of a region, without the contracted modes. */
    TypedArray read(Region region, int upToLevel, boolean unrounded) {
        Header header = reader.header();
        List<Long> sizes = new ArrayList<>();
        long[] tiles = header.tiling().tilesIn(region);
        // A fault in a tile is reported before any memory is taken for the values that it claims.
        Arrays.stream(tiles).forEach(reader::describe);
        TypedArray values = TypedArray.zeros(region.shape(), unrounded ? ValueType.FLOAT64 : info().type());
        for (long number : tiles) {
            Region box = header.tiling().region(number);
            Region common = box.intersect(region).orElseThrow();
            DecodedTile tile = reader.decode(number, formats, upToLevel);
            Region own = common.relativeTo(box);
            TypedArray piece = unrounded ? TypedArray.of(tile.values(own), ValueType.FLOAT64) : tile.read(own);
            piece.copy(Region.all(own.shape()), values, common.relativeTo(region));
        }
        for (int mode = 0; mode < region.shape().modes(); mode++) {
            if (!header.contractedModes().contains(mode)) {
                sizes.add(region.shape().size(mode));
            }
        }
        return values.reshape(Messages.shape(sizes));
    }
}
