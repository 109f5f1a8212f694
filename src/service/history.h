/* What a unit's signals have been: the contents of a chart. */
#pragma once

#include "service/history-series.h"
#include "service/signals.h"

typedef struct FrHistory FrHistory;

enum {
    FR_HISTORY_UNLIMITED = 0,
    FR_HISTORY_MOST_WORDS = 2
};

/* Makes one quantity of the values of neighbouring signals, such as a float of two registers. */
typedef double (*FrDecodeFunc)(const gint32 *words);

/* Past `limit` points the busiest signal loses its oldest ones, so quiet signals keep their long past. */
FrHistory *fr_history_new(guint limit);
FrHistory *fr_history_copy(const FrHistory *history);
void fr_history_free(FrHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrHistory, fr_history_free)

/* A gap makes every signal unknown until its next sample. Returns whether anything changed. */
gboolean fr_history_add(FrHistory *history, const FrSample *sample);
/* The signal is no longer followed. */
void fr_history_forget(FrHistory *history, FrSignal signal, gint64 time_us);

guint fr_history_size(const FrHistory *history);
/* The times of the oldest and newest points; both 0 while it is empty. */
gint64 fr_history_start(const FrHistory *history);
gint64 fr_history_end(const FrHistory *history);

/* NULL for a signal with no samples. That of FR_SIGNAL_GAP is 1 during each gap. */
const FrSeries *fr_history_series(const FrHistory *history, FrSignal signal);
/* The series that `decode` makes of `words` signals from `first` on. It is valid until the next change. */
const FrSeries *fr_history_decoded(FrHistory *history, FrSignal first, guint words, FrDecodeFunc decode);

/* The FrSignals that have samples, in order. */
GArray *fr_history_list_signals(const FrHistory *history);
/* A stretch as the FrSamples of a trace: the values at its start, then each change and gap. */
GArray *fr_history_list_samples(const FrHistory *history, const GArray *signals, gint64 from_us,
                                gint64 to_us);
