package org.mrtf.api.dataset;

/**
 * Something in a file that a dataset cannot keep.
 *
 * @param path the variable itself, or the owner of a lesser thing such as an attribute
 * @param reason the rest of a sentence that starts with the path
 * @param isVariable whether values are left out, and not only something that describes them
 */
public record Omission(String path, String reason, boolean isVariable) {
    @Override
    public String toString() {
        return (path.isEmpty() ? "the file" : "'" + path + "'") + " " + reason;
    }
}
