import org.jspecify.annotations.NullMarked;

/** The library's front door: a target in, a checked file out. */
@NullMarked
module org.mrtf.compressor {
    requires transitive org.mrtf.multires;

    exports org.mrtf.compressor;
}
