import org.jspecify.annotations.NullMarked;

/** The base format {@code tt}, reached through {@code BaseFormats}, and cross approximation into it. */
@NullMarked
module org.mrtf.format.tt {
    requires transitive org.mrtf.api;
    requires org.mrtf.linalg;

    exports org.mrtf.format.tt;

    provides org.mrtf.api.BaseFormat with
            org.mrtf.format.tt.internal.TtFormat;
}
