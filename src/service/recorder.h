/* Traces on disk: writing one as it happens, and reading one back. */
#pragma once

#include "service/history.h"

typedef struct FrRecorder FrRecorder;

/* Replaces the file with an empty trace. Its time 0 is that of the first sample. */
FrRecorder *fr_recorder_open(const char *path, const FrSignalGroup *groups, GError **error);
void fr_recorder_free(FrRecorder *recorder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrRecorder, fr_recorder_free)

/* Hands the FrSamples to the system at once, so they outlive the program. After a failure the file ends with
 * the last row that fitted whole. */
gboolean fr_recorder_write(FrRecorder *recorder, const GArray *samples, GError **error);

const char *fr_recorder_path(const FrRecorder *recorder);
guint64 fr_recorder_rows(const FrRecorder *recorder);

/* Saves FrSamples as a whole trace, in one step. */
gboolean fr_recording_save(const char *path, const FrSignalGroup *groups, const GArray *samples,
                           GError **error);

/* Blocks. `*cut_short` tells that the file ended within a row, which was left out. */
FrHistory *fr_recording_read(const char *path, const FrSignalGroup *groups, gboolean *cut_short,
                             GError **error);
