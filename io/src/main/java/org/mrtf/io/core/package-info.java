/** What the readers and writers of all file types share: input and output, layouts, blocks and conversions. */
package org.mrtf.io.core;
