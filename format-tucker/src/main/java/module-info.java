import org.jspecify.annotations.NullMarked;

/** The base format {@code tucker}, reached through {@code BaseFormats}. */
@NullMarked
module org.mrtf.format.tucker {
    requires org.mrtf.linalg;

    provides org.mrtf.api.BaseFormat with
            org.mrtf.format.tucker.TuckerFormat;
}
