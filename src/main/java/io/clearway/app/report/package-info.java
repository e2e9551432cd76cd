/** What a run leaves behind: trace, report, summary, plot and replay. */
@NullMarked
package io.clearway.app.report;

import org.jspecify.annotations.NullMarked;
