/**
 * The quantised encoding of a part: trellis-coded quantisation of its coefficients, with the context models that code
 * them slab by slab.
 */
package org.mrtf.codec.quantized;
