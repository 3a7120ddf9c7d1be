/** One class for each command, and the table that lists them. A command reads its options and calls the library. */
@NullMarked
package org.mrtf.cli.commands;

import org.jspecify.annotations.NullMarked;
