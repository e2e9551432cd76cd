/** Getting a new robot going: checks of its board and its surroundings, and calibration of its drive. */
@NullMarked
package io.clearway.app.bringup;

import org.jspecify.annotations.NullMarked;
