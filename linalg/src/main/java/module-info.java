import org.jspecify.annotations.NullMarked;

/** The linear algebra that base formats need, on OpenBLAS where it loads and on ojAlgo elsewhere. */
@NullMarked
module org.mrtf.linalg {
    requires transitive org.mrtf.api;
    requires ojalgo;
    requires static org.bytedeco.openblas;

    exports org.mrtf.linalg;
}
