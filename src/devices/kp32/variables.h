/* Reading and writing a KP32/8's variables over a line that has no checksum. */
#pragma once

#include "devices/kp32/protocol.h"
#include "service/unit.h"

typedef struct {
    guint event;         /* the last one taken from the unit */
    guint events_taken;  /* tells a new event from the same one again */
    guint status;        /* as last read */
    gboolean may_differ; /* something may have changed since the monitor last looked */
} FrKp32State;

extern const FrRequest fr_kp32_barrier;

/* One exchange. E 005 is FR_ERROR_REFUSED; the other errors mean that the line damaged the request. */
gboolean fr_kp32_read(FrUnit *unit, int address, FrKp32Value *value, GError **error);
gboolean fr_kp32_write(FrUnit *unit, int address, FrKp32Value value, GError **error);

/* Sends what a user typed, and returns any line that comes back. */
char *fr_kp32_send_text(FrUnit *unit, const char *text, GError **error);

/* Reads until `*value`, which was read once, has come twice in a row; three times on a damaged line. */
gboolean fr_kp32_confirm(FrUnit *unit, int address, FrKp32Value *value, GError **error);
/* Reads once on a clean line, and confirms on a damaged one. For variables that hold still. */
gboolean fr_kp32_read_surely(FrUnit *unit, int address, FrKp32Value *value, GError **error);
/* Writes and reads back. */
gboolean fr_kp32_write_surely(FrUnit *unit, int address, FrKp32Value value, GError **error);

gboolean fr_kp32_read_outputs(FrUnit *unit, guint32 *outputs, GError **error);

/* Reads the status. If an event is waiting, takes it and tells everyone: reading it clears it. */
gboolean fr_kp32_read_status(FrUnit *unit, guint *status, GError **error);
/* Refuses while a program is running or paused. */
gboolean fr_kp32_require_stopped(FrUnit *unit, GError **error);

gboolean fr_kp32_special(FrUnit *unit, Kp32Special code, GError **error);
