/** The map of a mapped tile, which turns the values of the tile inside it into its own, cell by cell. */
package org.mrtf.codec.mapping;
