/**
 * The compression of one tile: filling its gaps, choosing between a tensor and direct values, and checking the result.
 */
package org.mrtf.compressor.tile;
