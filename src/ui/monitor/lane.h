/* One row of a chart: which signal it shows, and how. */
#pragma once

#include "service/history.h"
#include "ui/station.h"

/* A plain value: its strings are interned. */
typedef struct {
    FrSignal signal;
    const char *name;
    const char *label; /* what is wired to it, or NULL */
    FrSignalKind kind;
    /* It shows value × scale + offset. */
    double scale, offset;
    const char *unit; /* or NULL */
    double min, max;  /* the values at the lane's edges, unless it fits its curve */
    gboolean fits;
    /* Optional: the value is made of `words` signals from `signal` on, at most FR_HISTORY_MOST_WORDS. */
    FrDecodeFunc decode;
    guint words;
} FrLane;

/* As the signal's group describes it, with the user's own name and scale. */
FrLane fr_lane_for_signal(FrStation *station, FrSignal signal);
/* Asks for the name and scale, and keeps them in the station. */
void fr_lane_edit(FrStation *station, FrSignal signal, GtkWidget *parent);
/* Whether a station's setting is one that fr_lane_for_signal() reads. */
gboolean fr_lane_owns_setting(const char *key);

/* The FrSignals that an array of FrLane is made of, each once. */
GArray *fr_lanes_list_signals(const GArray *lanes);
const FrSeries *fr_lane_series(const FrLane *lane, FrHistory *history);
/* "out1 (Pump)", or "out1". */
char *fr_lane_describe(const FrLane *lane);
/* With the unit, to the digits that one count changes, or a dash for NAN. */
char *fr_lane_format(const FrLane *lane, double value);
/* The same with one more digit; for a logic lane, the share of the time that it was on. */
char *fr_lane_format_mean(const FrLane *lane, double mean);

/* A typed number, with a point or a comma. */
gboolean fr_lane_parse_number(const char *text, double *number, GError **error);
