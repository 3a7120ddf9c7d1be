/**
 * The quantised encoding of a part. Its coefficients are either trellis quantised and range coded slab by slab, or
 * rounded and cut into the code blocks that {@code codec.blocks} codes.
 */
package org.mrtf.codec.quantized;
