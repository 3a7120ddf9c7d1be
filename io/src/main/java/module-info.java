import org.jspecify.annotations.NullMarked;

/** Reads and writes the array files that users have. */
@NullMarked
@SuppressWarnings("requires-automatic") // These libraries fix their module names in their manifests.
module org.mrtf.io {
    requires transitive org.mrtf.api;
    requires com.ning.compress.lzf;
    requires com.twelvemonkeys.common.io;
    requires com.twelvemonkeys.imageio.core;
    requires com.twelvemonkeys.imageio.tiff;
    requires io.jhdf;
    requires java.desktop;
    requires org.apache.commons.csv;
    requires org.apache.commons.lang3;
    requires org.slf4j;
    requires us.hebi.matlab.mat.mfl.core;

    exports org.mrtf.io;
}
