import org.jspecify.annotations.NullMarked;

/** Checks any implementation of the file format over pipes, and answers for the Java one. */
@NullMarked
module org.mrtf.conformance.runner {
    requires transitive org.mrtf.api;
    requires org.mrtf.codec;
    requires org.mrtf.spec;

    exports org.mrtf.conformance.runner;
}
