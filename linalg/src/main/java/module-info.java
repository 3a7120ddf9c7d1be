import org.jspecify.annotations.NullMarked;

/** The linear algebra that base formats need, on OpenBLAS where it loads and on ojAlgo elsewhere. */
@NullMarked
@SuppressWarnings("module") // The formats below are compiled after this module.
module org.mrtf.linalg {
    requires transitive org.mrtf.api;
    requires ojalgo;
    requires static org.bytedeco.openblas;

    exports org.mrtf.linalg;
    exports org.mrtf.linalg.internal to
            org.mrtf.format.lowrank,
            org.mrtf.format.tt,
            org.mrtf.format.cp,
            org.mrtf.format.tucker;
}
