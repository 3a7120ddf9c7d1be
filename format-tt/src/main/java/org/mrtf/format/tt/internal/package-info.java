/** The tensor train format: a chain of cores with three axes each. */
@NullMarked
package org.mrtf.format.tt.internal;

import org.jspecify.annotations.NullMarked;
