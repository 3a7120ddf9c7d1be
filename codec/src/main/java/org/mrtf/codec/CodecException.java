package org.mrtf.codec;

import org.jspecify.annotations.Nullable;
import org.mrtf.api.MrtfException;

/** A file that cannot be read, and the kind of reason. */
public final class CodecException extends MrtfException {
    private static final long serialVersionUID = 1L;

    /** Why a file is refused. */
    public enum Kind {
        /** It does not start with the signature. */
        NOT_MRTF("give a file that `mrtf compress` wrote"),
        /** It went through a conversion of line ends. */
        LINE_ENDS("copy it again in binary mode"),
        TRUNCATED("copy or write it again"),
        CORRUPT("restore it from another copy"),
        /** It needs a version, feature, value type or encoding that this reader lacks. */
        TOO_NEW("use a newer MRTF"),
        OVER_LIMIT(""),
        /** It names a base format that is not installed. */
        MISSING_FORMAT("");

        private final String cure;

        Kind(String cure) {
            this.cure = cure;
        }
    }

    private final Kind kind;

    private CodecException(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    static CodecException of(Kind kind, String cause) {
        return new CodecException(kind, kind.cure.isEmpty() ? cause : cause + "; " + kind.cure, null);
    }

    /** A file that breaks the specification, in a way that the argument says in a few words. */
    public static CodecException corrupt(String what) {
        return of(Kind.CORRUPT, "the file is corrupt: " + what);
    }

    /** A file that needs something unknown, which the argument names. */
    public static CodecException tooNew(String what) {
        return of(Kind.TOO_NEW, "the file is too new: it needs " + what);
    }

    static CodecException outOfMemory(OutOfMemoryError cause) {
        return new CodecException(
                Kind.OVER_LIMIT,
                "the file is over a limit: reading it takes more memory than Java has; " + Limits.cure("-Xmx"),
                cause);
    }

    public Kind kind() {
        return kind;
    }

    /** The same failure, with the place where it happened. */
    CodecException at(String place) {
        // A fault in a step that was put off passes two callers that know its place.
        return String.valueOf(getMessage()).startsWith(place + ": ")
                ? this
                : new CodecException(kind, place + ": " + getMessage(), this);
    }
}
