/* Commands and their replies, picked out from among the automatic ADC reports.
 *
 * A reply is described by a regular expression for what follows its `#`, in which a comma also stands for
 * any spaces after it. What its one group captures, if it has one, is returned. */
#pragma once

#include "devices/mp714/stream.h"
#include "service/unit.h"

#define FR_MP714_LINE_DIGITS "([01]{18})"

typedef struct {
    FrMp714Stream stream;
    gboolean stream_is_ours;  /* a watch has turned the reports on, and must turn them off */
    gboolean reads_one_relay; /* an early unit, with no RDR,ALL */
    gboolean pads_values;
    FrRequest barrier;
} FrMp714State;

/* Sets up the link; nothing is sent. */
void fr_mp714_protocol_attach(FrUnit *unit);

/* The whole reply line without its end, `#ERR` included. A `reply` of NULL takes any but a report. */
char *fr_mp714_exchange(FrUnit *unit, const char *command, const char *reply, GError **error);

/* `#ERR` may come of a damaged request, so it is FR_ERROR_REFUSED only once it has been repeated. */
char *fr_mp714_ask(FrUnit *unit, const char *command, const char *reply, GError **error);
gboolean fr_mp714_tell(FrUnit *unit, const char *command, const char *reply, GError **error);
/* With no checksum on the line, a value that will be kept or acted on is read until the replies agree. */
char *fr_mp714_ask_surely(FrUnit *unit, const char *command, const char *reply, GError **error);

/* Reads a channel. `automatic` is 0 or 1 to set its reports, or -1 to leave them. */
gboolean fr_mp714_ask_channel(FrUnit *unit, guint channel, int automatic, gint32 *value, GError **error);

/* Whether the line is `#ADC,n,value`. */
gboolean fr_mp714_parse_report(const char *line, guint *channel, gint32 *value);
/* A mask from digits, number 1 first. `x` counts as 0, and commas and spaces are skipped. */
guint32 fr_mp714_parse_bits(const char *digits);
