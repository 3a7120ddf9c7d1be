/**
 * The block coding of quantised coefficients and of residuals: independent streams of whole symbols under static rANS
 * tables. It is several times as fast as the range-coded encodings, and a reader may decode any stream alone.
 */
package org.mrtf.codec.blocks;
