/** The compression of a whole array: cutting it into tiles, sharing the target among them, and assembling the file. */
package org.mrtf.compressor.job;
