package org.mrtf.cli.options;

import java.util.function.Supplier;
import org.mrtf.api.MrtfException;

/** Arguments that are wrong whatever the files hold. */
public final class UsageException extends MrtfException {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }

    public static void require(boolean condition, String message) {
        if (!condition) {
            throw new UsageException(message);
        }
    }

    /** Runs library code that checks options alone, so that what it refuses is the arguments' fault. */
    public static <T> T checking(Supplier<T> options) {
        try {
            return options.get();
        } catch (IllegalArgumentException | MrtfException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
