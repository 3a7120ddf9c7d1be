import org.jspecify.annotations.NullMarked;

/** The base format {@code cp}, reached through {@code BaseFormats}. */
@NullMarked
module org.mrtf.format.cp {
    requires org.mrtf.linalg;

    provides org.mrtf.api.BaseFormat with
            org.mrtf.format.cp.CpFormat;
}
