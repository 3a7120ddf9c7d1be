/**
 * What is applied cell by cell after a tile is decoded: the corrections that keep a bound, the clamp, and the exact
 * bits of gaps and replacements.
 */
package org.mrtf.codec.corrections;
