package org.mrtf.api;

import org.jspecify.annotations.Nullable;

/** A failure that the user can cure. Its message is one line that gives the cause and the cure. */
public class MrtfException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MrtfException(String message) {
        super(message);
    }

    public MrtfException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
