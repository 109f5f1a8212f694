/* Follows the line that a connected unit is running, and finds out whether its program is the table's.
 *
 * Signals:
 *   changed ()
 */
#pragma once

#include "devices/kp32/outline.h"
#include "service/connection.h"

#define FR_TYPE_KP32_FOLLOWER (fr_kp32_follower_get_type())
G_DECLARE_FINAL_TYPE(FrKp32Follower, fr_kp32_follower, FR, KP32_FOLLOWER, GObject)

FrKp32Follower *fr_kp32_follower_new(FrConnection *connection);

/* The unit is asked nothing while this is 0; otherwise so many of its lines are read, a few at a time. */
void fr_kp32_follower_want_lines(FrKp32Follower *self, guint count);

/* FR_KP32_NO_ROW unless a program is running or paused. */
int fr_kp32_follower_get_line(FrKp32Follower *self);
gboolean fr_kp32_follower_is_paused(FrKp32Follower *self);
/* The first of the lines read so far that is not as in `program`, or FR_KP32_NO_ROW. */
int fr_kp32_follower_find_difference(FrKp32Follower *self, const FrKp32Program *program);
