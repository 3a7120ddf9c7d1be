/**
 * The targets that need a map of the values before they are coded: a relative bound in each cell, kept zeros, and a target
 * for each slice.
 */
package org.mrtf.compressor.mapped;
