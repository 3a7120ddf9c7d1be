/** Reads and writes uncompressed video in the YUV4MPEG2 (Y4M) format. */
package org.mrtf.io.video;
