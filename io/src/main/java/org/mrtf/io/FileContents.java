package org.mrtf.io;

import java.util.Collections;
import java.util.Map;
import org.mrtf.api.ArrayInfo;

/** What an array file holds. */
public final class FileContents {
    private final String fileType;
    private final Map<String, ArrayInfo> arrays;
    private final Map<String, String> unreadable;

    FileContents(String fileType, Map<String, ArrayInfo> arrays, Map<String, String> unreadable) {
        this.fileType = fileType;
        this.arrays = Collections.unmodifiableMap(arrays);
        this.unreadable = Collections.unmodifiableMap(unreadable);
    }

    /** The name of the file's type, for people to read. */
    public String fileType() {
        return fileType;
    }

    /** The arrays by name, in the file's order. The name is empty in a file type that has no names. */
    public Map<String, ArrayInfo> arrays() {
        return arrays;
    }

    /** The other variables, each with the reason why it cannot be read. */
    public Map<String, String> unreadable() {
        return unreadable;
    }
}
