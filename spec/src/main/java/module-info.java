import org.jspecify.annotations.NullMarked;

/** The schema and the test vectors of the MRTF file format. */
@NullMarked
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module org.mrtf.spec {
    requires static org.jspecify;
    requires transitive com.google.protobuf;

    exports org.mrtf.spec.proto to
            org.mrtf.codec,
            org.mrtf.compressor,
            org.mrtf.conformance.runner;
    exports org.mrtf.spec.vectors to
            org.mrtf.conformance.runner;
}
