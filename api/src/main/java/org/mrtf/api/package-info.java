/** The interfaces that a base format implements, and the value types that all modules share. */
@NullMarked
package org.mrtf.api;

import org.jspecify.annotations.NullMarked;
