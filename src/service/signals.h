/* The values of a device that can be read, watched or set, described as data. */
#pragma once

#include <glib.h>

/* A signal is its group's index and its own number: `out7` of group 0 is FR_SIGNAL(0, 7). */
typedef guint32 FrSignal;

#define FR_SIGNAL(group, number) ((FrSignal)(group) << 16 | (FrSignal)(number))
#define FR_SIGNAL_GROUP(signal) ((guint)((signal) >> 16))
#define FR_SIGNAL_NUMBER(signal) ((guint)((signal)&0xFFFFU))
/* In a stream of samples: data was lost from here until the next samples. */
#define FR_SIGNAL_GAP G_MAXUINT32

typedef enum {
    FR_SIGNAL_LOGIC,  /* 0 or 1 */
    FR_SIGNAL_ANALOG, /* a quantity, drawn as a curve */
    FR_SIGNAL_CODE,   /* a count or a code, drawn as its digits */
} FrSignalKind;

typedef enum {
    FR_SIGNAL_SETTABLE = 1 << 0,   /* the driver can set it */
    FR_SIGNAL_INPUT = 1 << 1,      /* comes from outside the unit: a demo or an input trace can drive it */
    FR_SIGNAL_SIMULATED = 1 << 2,  /* no unit reports it: only a demo and `trace` have it */
    FR_SIGNAL_ON_REQUEST = 1 << 3, /* left out unless it is named */
} FrSignalFlags;

/* A list of groups ends with one that has no prefix. All models of a device list theirs in one order. */
typedef struct {
    const char *prefix;
    const char *title; /* N_() */
    guint first;
    guint count; /* 0 for a lone signal, which has no number */
    FrSignalKind kind;
    gint32 min, max;
    FrSignalFlags flags;
    /* Optional: value × scale is a quantity in `unit`, such as volts. */
    double scale;
    const char *unit;
} FrSignalGroup;

typedef struct {
    FrSignal signal;
    gint32 value;
} FrReading;

typedef struct {
    gint64 time_us;
    FrSignal signal;
    gint32 value;
} FrSample;

const FrSignalGroup *fr_signal_group(const FrSignalGroup *groups, FrSignal signal);
/* Whether a model with these groups has the signal. */
gboolean fr_signal_exists(const FrSignalGroup *groups, FrSignal signal);
/* An interned string. */
const char *fr_signal_name(const FrSignalGroup *groups, FrSignal signal);

/* Any letter case; the number may be hexadecimal, as in `r0x10`. */
gboolean fr_signal_parse(const FrSignalGroup *groups, const char *name, FrSignal *signal, GError **error);

/* Appends a signal, or a range such as `out1..out8` or `out1..8`, to an array of FrSignal. */
gboolean fr_signals_parse(const FrSignalGroup *groups, const char *text, GArray *signals, GError **error);

/* Appends `SIGNAL=VALUE`, which may name a range, to an array of FrReading. */
gboolean fr_readings_parse(const FrSignalGroup *groups, const char *text, GArray *readings, GError **error);

/* Every signal that has none of the `without` flags. */
GArray *fr_signals_all(const FrSignalGroup *groups, FrSignalFlags without);

/* For sorting and searching an array of FrSignal. */
int fr_signal_compare(gconstpointer a, gconstpointer b);
/* The signals in their first order, each once. */
GArray *fr_signals_distinct(const GArray *signals);

/* An FrReading of 0 for each signal. */
GArray *fr_readings_new(const GArray *signals);
