import org.jspecify.annotations.NullMarked;

/** Bytes to tensors and back: the container of an MRTF file and its encodings. */
@NullMarked
@SuppressWarnings("module") // The friend below is compiled after this module.
module org.mrtf.codec {
    requires transitive org.mrtf.multires;
    requires org.mrtf.spec;

    exports org.mrtf.codec;
    exports org.mrtf.codec.quantized to
            org.mrtf.compressor;
    exports org.mrtf.codec.transform to
            org.mrtf.compressor;
}
