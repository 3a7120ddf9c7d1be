/**
 * The entry points of the library: {@link org.mrtf.compressor.Compressor} writes a file to a target, {@link
 * org.mrtf.compressor.MrtfFile} reads and verifies one, and {@link org.mrtf.compressor.Calculator} computes on files.
 */
package org.mrtf.compressor;
