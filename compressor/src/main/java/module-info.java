import org.jspecify.annotations.NullMarked;

/** The library's front door: a target in, a checked file out. */
@NullMarked
@SuppressWarnings("module") // The friend below is compiled after this module.
module org.mrtf.compressor {
    requires transitive org.mrtf.codec;
    requires transitive org.mrtf.format.tt;
    requires org.mrtf.linalg;

    exports org.mrtf.compressor;
    exports org.mrtf.compressor.measure to
            org.mrtf.spark;
    exports org.mrtf.compressor.stages to
            org.mrtf.spark;
    exports org.mrtf.compressor.tile to
            org.mrtf.spark;
}
