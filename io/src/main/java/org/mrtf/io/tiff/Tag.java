package org.mrtf.io.tiff;

/** The TIFF tags that are read or written. */
enum Tag {
    SUBFILE_TYPE(254),
    WIDTH(256),
    HEIGHT(257),
    BITS(258),
    COMPRESSION(259),
    PHOTOMETRIC(262),
    FILL_ORDER(266),
    DOCUMENT(269),
    DESCRIPTION(270),
    MAKE(271),
    MODEL(272),
    STRIP_OFFSETS(273),
    ORIENTATION(274),
    SAMPLES(277),
    ROWS_PER_STRIP(278),
    STRIP_BYTES(279),
    X_RESOLUTION(282),
    Y_RESOLUTION(283),
    PLANAR(284),
    RESOLUTION_UNIT(296),
    DATE(306),
    ARTIST(315),
    PREDICTOR(317),
    PALETTE(320),
    TILE_WIDTH(322),
    TILE_HEIGHT(323),
    TILE_OFFSETS(324),
    TILE_BYTES(325),
    EXTRA_SAMPLES(338),
    SAMPLE_FORMAT(339),
    JPEG_TABLES(347),
    SUBSAMPLING(530),
    DEPTH(32997),
    TILE_DEPTH(32998),
    COPYRIGHT(33432),
    PIXEL_SCALE(33550),
    TIEPOINTS(33922),
    TRANSFORMATION(34264),
    GEO_KEYS(34735),
    GEO_DOUBLES(34736),
    GEO_TEXT(34737),
    GDAL_METADATA(42112),
    NO_DATA(42113),
    RPC(50844);

    private final int code;

    Tag(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }
}
