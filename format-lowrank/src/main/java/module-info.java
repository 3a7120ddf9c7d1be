import org.jspecify.annotations.NullMarked;

/** The base format {@code lowrank}, reached through {@code BaseFormats}. */
@NullMarked
module org.mrtf.format.lowrank {
    requires org.mrtf.linalg;

    provides org.mrtf.api.BaseFormat with
            org.mrtf.format.lowrank.LowRankFormat;
}
