package org.mrtf.codec.container;

import com.google.protobuf.Parser;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.spec.proto.Schema;

/**
 * What every file has, array or dataset: a header of a known version, and a last frame before the trailer.
 *
 * @param bodyStart where the header ends
 * @param bodyEnd where the last frame starts
 */
public record FileEnds(Framing.Source source, long size, Schema.Header header, long bodyStart, long bodyEnd) {
    public static FileEnds read(Framing.Source source, long size, LimitCheck limits) {
        long last = Framing.indexOffset(source, size);
        Framing.Frame first =
                Framing.read(source, Framing.SIGNATURE.size(), last, limits, Limit.MESSAGE_BYTES, "the header");
        Schema.Header header = first.parse(Schema.Header.parser(), "the header");
        HeaderMessage.requireKnown(header);
        return new FileEnds(source, size, header, first.end(), last);
    }

    public boolean isDataset() {
        return Feature.DATASET.isIn(header.getRequiredFeaturesList());
    }

    /** The index of an array, or the catalogue of a dataset. */
    public <M> M last(Parser<M> parser, String what, LimitCheck limits) {
        long end = size - Framing.TRAILER_BYTES;
        Framing.Frame frame = Framing.read(source, bodyEnd, end, limits, Limit.MESSAGE_BYTES, what);
        if (frame.end() != end) {
            throw CodecException.corrupt(what + " does not end at the trailer");
        }
        return frame.parse(parser, what);
    }
}
