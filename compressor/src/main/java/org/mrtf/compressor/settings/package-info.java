/**
 * What the user asked for, the defaults of what was left open, and the bounds on the search. Every other package
 * reads them from here.
 */
package org.mrtf.compressor.settings;
