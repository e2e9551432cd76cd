/** Getting a new robot going: checks of its base, its computer and its network, on the command's own thread. */
@NullMarked
package io.clearway.app.bringup;

import org.jspecify.annotations.NullMarked;
