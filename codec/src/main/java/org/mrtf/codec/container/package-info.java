/**
 * The byte layout of a file: its frames and checksums, the header, the required features and the channel that it is
 * read from.
 */
package org.mrtf.codec.container;
