package org.mrtf.cli;

import java.util.function.Supplier;
import org.mrtf.api.MrtfException;

/** Arguments that are wrong whatever the files hold. */
final class UsageException extends MrtfException {
    private static final long serialVersionUID = 1L;

    UsageException(String message) {
        super(message);
    }

    static void require(boolean condition, String message) {
        if (!condition) {
            throw new UsageException(message);
        }
    }

    /** Runs library code that checks options alone, so that what it refuses is the arguments' fault. */
    static <T> T checking(Supplier<T> options) {
        try {
            return options.get();
        } catch (IllegalArgumentException | MrtfException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
