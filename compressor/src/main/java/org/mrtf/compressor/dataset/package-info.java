/** Datasets: which target each variable gets, writing and checking them all, and cutting coordinates to a view. */
package org.mrtf.compressor.dataset;
