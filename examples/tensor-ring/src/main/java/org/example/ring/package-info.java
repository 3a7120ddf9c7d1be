/** The tensor ring format, as an example of a plug-in. Start reading at {@link org.example.ring.RingFormat}. */
@NullMarked
package org.example.ring;

import org.jspecify.annotations.NullMarked;
