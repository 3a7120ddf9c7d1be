/**
 * The wavelets and the discrete cosine transform that are applied along the axes of a part, and the bands that they
 * leave.
 */
package org.mrtf.codec.transform;
