/** Trellis-coded quantisation, which both codings of a quantised part use: its states, its search and its indices. */
package org.mrtf.codec.trellis;
