package org.mrtf.io;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;

/** Opens the files of a file system by name. A reader may ask for a neighbour too, such as the header of ENVI data. */
@FunctionalInterface
public interface ChannelOpener {
    /**
     * A new channel for reading, which the caller closes.
     *
     * @throws java.nio.file.NoSuchFileException or {@link java.io.FileNotFoundException} if there is no such file
     */
    SeekableByteChannel open(String name) throws IOException;
}
