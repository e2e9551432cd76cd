/** iMPC-DHOCBF (arXiv:2603.05916) and the safety check. Runs on the control thread and allocates nothing there. */
@NullMarked
package io.clearway.navigate.control;

import org.jspecify.annotations.NullMarked;
