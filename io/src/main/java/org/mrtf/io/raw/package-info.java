/** Reads and writes bare values, without a header. */
package org.mrtf.io.raw;
