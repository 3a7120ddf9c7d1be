import org.jspecify.annotations.NullMarked;

/** The base format {@code tt}, reached through {@code BaseFormats}. */
@NullMarked
module org.mrtf.format.tt {
    requires org.mrtf.linalg;

    provides org.mrtf.api.BaseFormat with
            org.mrtf.format.tt.TtFormat;
}
