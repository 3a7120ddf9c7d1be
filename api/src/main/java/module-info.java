import org.jspecify.annotations.NullMarked;

/** The base format SPI, and the value types that all of MRTF shares. */
@NullMarked
@SuppressWarnings("module") // The friends below are compiled after this module.
module org.mrtf.api {
    requires static transitive org.jspecify;

    exports org.mrtf.api;
    exports org.mrtf.api.dataset;
    exports org.mrtf.api.internal to
            org.mrtf.linalg,
            org.mrtf.format.lowrank,
            org.mrtf.format.tt,
            org.mrtf.format.cp,
            org.mrtf.format.tucker,
            org.mrtf.multires,
            org.mrtf.codec,
            org.mrtf.compressor,
            org.mrtf.io,
            org.mrtf.spark,
            org.mrtf.conformance.runner;

    uses org.mrtf.api.BaseFormat;
}
