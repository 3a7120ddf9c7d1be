/** Arithmetic on files in compressed form: operands, contraction, and the tiles of a result. */
package org.mrtf.compressor.arithmetic;
