import org.jspecify.annotations.NullMarked;

/** Reads and writes MRTF files: the container, and the encodings of its tiles. */
@NullMarked
@SuppressWarnings("module") // The friend below is compiled after this module.
module org.mrtf.codec {
    requires transitive org.mrtf.multires;
    requires org.mrtf.spec;

    exports org.mrtf.codec;
    exports org.mrtf.codec.integers to
            org.mrtf.compressor;
    exports org.mrtf.codec.blocks to
            org.mrtf.compressor;
    exports org.mrtf.codec.mapping to
            org.mrtf.compressor;
    exports org.mrtf.codec.quantized to
            org.mrtf.compressor;
    exports org.mrtf.codec.transform to
            org.mrtf.compressor;
}
