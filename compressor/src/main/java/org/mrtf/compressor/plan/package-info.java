/** The search for the format, factors, transforms and quantiser step that store a dense tensor in the fewest bytes. */
package org.mrtf.compressor.plan;
