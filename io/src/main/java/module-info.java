import org.jspecify.annotations.NullMarked;

/** Reads and writes the array files that users have. */
@NullMarked
module org.mrtf.io {
    requires transitive org.mrtf.api;

    exports org.mrtf.io;
}
