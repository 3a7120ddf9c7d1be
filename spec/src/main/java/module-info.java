/** The schema and the test vectors of the MRTF file format. */
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module org.mrtf.spec {
    requires transitive com.google.protobuf;

    exports org.mrtf.spec.proto to
            org.mrtf.codec,
            org.mrtf.compressor,
            org.mrtf.conformance.runner;
}
