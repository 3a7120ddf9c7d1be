/** Reading a file: selections, the cache of decoded tiles, block means and verification. */
package org.mrtf.compressor.read;
