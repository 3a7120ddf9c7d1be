/** Norms, statistics and errors, measured without the gaps and at any magnitude. */
package org.mrtf.compressor.measure;
