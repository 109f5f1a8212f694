/* Requests and their replies, in either echo state and with or without a stream running. */
#pragma once

#include "devices/tk2/stream.h"
#include "service/unit.h"

/* One request on its way, as its framer sees it. */
typedef struct {
    FrUnit *unit;
    const char *request;
    int command; /* -1 for anything else */
    gsize echoed;
} FrTk2Exchange;

typedef struct {
    FrTk2Checksum checksum;           /* of packets */
    guint8 identity[TK2_UNIT_LENGTH]; /* the latest reply to TK2_READ_UNIT, with its status */
    gboolean runs_logic;              /* Ferrule firmware says that the image it holds is one that it runs */

    FrTk2Exchange barrier_exchange;
    FrRequest barrier;

    FrTk2Stream stream;
    gboolean streaming, watching;
    gboolean sampled;      /* the watch has had a frame since its start or its last gap */
    gint64 kept_up_us;     /* when the stream was started, or last gave a frame that was not far overdue */
    gint64 next_sample_us; /* for a watch at less than the full rate */
} FrTk2State;

void fr_tk2_session_open(FrUnit *unit);

/* Sends any request once, or again after a fault of the line if it is a command that does no harm twice.
 * Returns the reply without its line end. It may be an error letter. */
GBytes *fr_tk2_exchange(FrUnit *unit, const char *request, GError **error);
/* Fails, in words, for an error letter. One that blames the line is FR_ERROR_DAMAGED. */
gboolean fr_tk2_check_reply(const char *request, GBytes *reply, GError **error);

/* Each of these insists on its proper reply. */
gboolean fr_tk2_command(FrUnit *unit, Tk2Command command, GError **error);
gboolean fr_tk2_write_record(FrUnit *unit, const FrTk2Record *record, GError **error);
gboolean fr_tk2_read_packet(FrUnit *unit, Tk2Command command, guint8 *data, GError **error);
gboolean fr_tk2_read_info(FrUnit *unit, guint8 info[TK2_INFO_LENGTH], GError **error);

/* These keep what they learn in the unit and its state. */
gboolean fr_tk2_read_status(FrUnit *unit, GError **error);
Tk2Mode fr_tk2_last_mode(const FrUnit *unit);
gboolean fr_tk2_ask_for_ferrule(FrUnit *unit, GError **error);
/* Returns once the unit answers again, out of programming mode. */
gboolean fr_tk2_reset(FrUnit *unit, GError **error);

/* watch.c */
void fr_tk2_set_streaming(FrUnit *unit, gboolean streaming);
FrFrameKind fr_tk2_take_stream(FrUnit *unit, const guint8 *bytes, gsize length, gboolean ending, gsize *used);
/* Leaves a new frame in the state's stream. */
gboolean fr_tk2_read_frame(FrUnit *unit, GError **error);
gboolean fr_tk2_watch_start(FrUnit *unit, FrWatch *watch, GError **error);
gboolean fr_tk2_watch_poll(FrUnit *unit, FrWatch *watch, GError **error);
void fr_tk2_watch_stop(FrUnit *unit, FrWatch *watch);
