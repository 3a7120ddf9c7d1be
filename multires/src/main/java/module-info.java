import org.jspecify.annotations.NullMarked;

/** Multiresolution tensors, their arithmetic and their solvers, for any base format. */
@NullMarked
module org.mrtf.multires {
    requires transitive org.mrtf.api;
    requires JLargeArrays;
    requires JTransforms;

    exports org.mrtf.multires;
}
