import org.jspecify.annotations.NullMarked;

/** Reads and writes the array files that users have. */
@NullMarked
@SuppressWarnings("requires-automatic") // Some of the libraries have no module descriptor.
module org.mrtf.io {
    requires transitive org.mrtf.api;
    requires aircompressor;
    requires com.ning.compress.lzf;
    requires com.twelvemonkeys.common.io;
    requires com.twelvemonkeys.imageio.core;
    requires com.twelvemonkeys.imageio.tiff;
    requires io.jhdf;
    requires java.desktop;
    requires jdk.unsupported; // For aircompressor, which as an automatic module cannot ask for it.
    requires org.apache.commons.csv;
    requires org.apache.commons.lang3;
    requires org.slf4j;

    exports org.mrtf.io;
}
