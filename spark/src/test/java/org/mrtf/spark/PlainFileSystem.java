package org.mrtf.spark;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** The local disk as many connectors behave: it has no AbstractFileSystem, and a rename never replaces a file. */
public final class PlainFileSystem extends FilterFileSystem {
    /** No file can be moved to this name from another folder. */
    static final String UNREACHABLE = "unreachable.mrtf";

    public PlainFileSystem() {
        super(new RawLocalFileSystem() {
            @Override
            public URI getUri() {
                return URI.create("plain:///");
            }
        });
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        boolean blocked = to.getName().equals(UNREACHABLE) && !from.getParent().equals(to.getParent());
        return !blocked && !exists(to) && super.rename(from, to);
    }
}
