package org.mrtf.codec;

import java.util.Locale;

/** How the entries of a part are stored. */
public enum PartEncoding {
    F64,
    F32,
    QUANTIZED;

    /** The name in files and on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
