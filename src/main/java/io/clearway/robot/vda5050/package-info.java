/**
 * VDA 5050 2.x, a sibling of Clearway's own protocol on the same commands and events. Messages are parsed on the
 * network's thread; all else runs on the supervisor's.
 */
@NullMarked
package io.clearway.robot.vda5050;

import org.jspecify.annotations.NullMarked;
