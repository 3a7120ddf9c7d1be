/**
 * Codes an array of integers by predicting each cell from its neighbours. Direct tiles, corrections and masks all use
 * it.
 */
package org.mrtf.codec.integers;
