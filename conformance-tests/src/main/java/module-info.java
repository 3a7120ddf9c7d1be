import org.jspecify.annotations.NullMarked;

/** The test kit for base formats. */
@NullMarked
module org.mrtf.conformance.kit {
    requires transitive org.mrtf.api;
    requires transitive net.jqwik.api;
    requires org.mrtf.compressor;

    exports org.mrtf.conformance.kit;
}
