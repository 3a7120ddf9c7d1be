/**
 * Reads and writes MRTF files one tile at a time. It stores what it is given and makes no plan; the compressor does
 * that.
 */
package org.mrtf.codec;
