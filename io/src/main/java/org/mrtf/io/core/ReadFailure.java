package org.mrtf.io.core;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.nio.BufferUnderflowException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.mrtf.api.MrtfException;

/** Words a failure to read. Libraries throw all kinds of exceptions at damaged files, often wrapped in one another. */
final class ReadFailure {
    private ReadFailure() {}

    static RuntimeException explain(String file, Exception failure) {
        Throwable root = failure;
        while (root.getCause() != null && !(root instanceof BadFile)) {
            root = root.getCause();
        }
        if (root instanceof ClosedByInterruptException) {
            return new CancellationException("interrupted");
        }
        return new MrtfException(("cannot read " + file + ": " + reason(root)).replaceAll("\\p{Cc}+", " "), failure);
    }

    private static String reason(Throwable cause) {
        if (cause instanceof BadFile) {
            return String.valueOf(cause.getMessage());
        }
        if (cause instanceof NoSuchFileException || cause instanceof FileNotFoundException) {
            return "there is no such file; check the name";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied; make it readable";
        }
        if (cause instanceof FileSystemException e) {
            return e.getReason() + "; check the name";
        }
        if (cause instanceof ClosedChannelException) {
            return "it has been closed; open it again";
        }
        if (cause instanceof EOFException || cause instanceof BufferUnderflowException) {
            return "it is truncated (its data end too soon); copy or export it again";
        }
        String message = Objects.requireNonNullElse(cause.getMessage(), "");
        boolean forProgrammers = message.isEmpty()
                || message.contains("java.")
                || cause instanceof IndexOutOfBoundsException
                || cause instanceof NullPointerException
                || cause instanceof ArithmeticException;
        String detail = forProgrammers ? "its structure makes no sense" : message;
        return "it is damaged or of an unsupported kind (" + detail + "); copy or export it again";
    }
}
