package org.mrtf.codec.container;

import org.mrtf.codec.CodecException;

/** Damage to a file as a whole. The reader reports it as a {@link CodecException} of the same kind. */
public final class ContainerFault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final CodecException.Kind kind;

    ContainerFault(CodecException.Kind kind, String cause) {
        super(cause);
        this.kind = kind;
    }

    public CodecException.Kind kind() {
        return kind;
    }
}
