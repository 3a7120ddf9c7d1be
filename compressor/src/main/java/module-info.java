import org.jspecify.annotations.NullMarked;

/** Compresses arrays to a target, and reads, verifies and computes on the files. */
@NullMarked
@SuppressWarnings("module") // The friend below is compiled after this module.
module org.mrtf.compressor {
    requires transitive org.mrtf.codec;
    requires transitive org.mrtf.format.tt;
    requires org.mrtf.linalg;

    exports org.mrtf.compressor;
    exports org.mrtf.compressor.dataset to
            org.mrtf.spark;
    exports org.mrtf.compressor.measure to
            org.mrtf.spark;
    exports org.mrtf.compressor.job to
            org.mrtf.spark;
    exports org.mrtf.compressor.settings to
            org.mrtf.spark;
    exports org.mrtf.compressor.tile to
            org.mrtf.spark;
}
