#include "service/recorder.h"

#include "base/error.h"
#include "base/trace.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <string.h>
#include <unistd.h>

struct FrRecorder {
    char *path;
    const FrSignalGroup *groups;
    int fd;
    off_t size;
    guint64 rows;
    gint64 origin_us, latest_us;
};

static gboolean save_text(const char *path, const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return fr_file_save(path, bytes, error);
}

FrRecorder *fr_recorder_open(const char *path, const FrSignalGroup *groups, GError **error)
{
    if (!save_text(path, FR_TRACE_HEADER, error))
        return NULL;

    int fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
    if (fd < 0) {
        fr_fail(error, FR_ERROR_INVALID, _("Cannot save %s: %s"), path, g_strerror(errno));
        return NULL;
    }
    return g_memdup2(&(FrRecorder){g_strdup(path), groups, fd, strlen(FR_TRACE_HEADER)}, sizeof(FrRecorder));
}

void fr_recorder_free(FrRecorder *recorder)
{
    close(recorder->fd);
    g_free(recorder->path);
    g_free(recorder);
}

static void append_rows(FrRecorder *recorder, const GArray *samples, GString *text)
{
    for (guint i = 0; i < samples->len; i++) {
        const FrSample *sample = &g_array_index(samples, FrSample, i);
        if (recorder->rows++ == 0)
            recorder->origin_us = sample->time_us;
        recorder->latest_us = MAX(recorder->latest_us, sample->time_us);
        fr_trace_append_row(text, recorder->latest_us - recorder->origin_us,
                            fr_signal_name(recorder->groups, sample->signal), sample->value);
    }
}

/* The length of the text up to the end of its last whole line. */
static gsize whole_lines(const char *text, gsize length)
{
    const char *last = memrchr(text, '\n', length);
    return last ? (gsize)(last + 1 - text) : 0;
}

static gboolean give_up(FrRecorder *recorder, const char *text, gsize written, int cause, GError **error)
{
    recorder->size += (off_t)whole_lines(text, written);
    if (ftruncate(recorder->fd, recorder->size) != 0)
        g_debug("%s keeps a broken last row, which opening leaves out", recorder->path);
    return fr_fail(error, FR_ERROR_INVALID, _("The recording has stopped, because %s takes no more: %s"),
                   recorder->path, g_strerror(cause));
}

gboolean fr_recorder_write(FrRecorder *recorder, const GArray *samples, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);

    append_rows(recorder, samples, text);
    if (recorder->size + text->len > FR_TRACE_MAX_BYTES)
        return give_up(recorder, text->str, 0, EFBIG, error);
    for (gsize done = 0; done < text->len;) {
        gssize count = write(recorder->fd, text->str + done, text->len - done);
        if (count < 0 && errno != EINTR)
            return give_up(recorder, text->str, done, errno, error);
        done += (gsize)MAX(count, 0);
    }
    recorder->size += (off_t)text->len;
    return TRUE;
}

const char *fr_recorder_path(const FrRecorder *recorder)
{
    return recorder->path;
}

guint64 fr_recorder_rows(const FrRecorder *recorder)
{
    return recorder->rows;
}

gboolean fr_recording_save(const char *path, const FrSignalGroup *groups, const GArray *samples,
                           GError **error)
{
    g_autoptr(GString) text = g_string_new(FR_TRACE_HEADER);

    append_rows(&(FrRecorder){.groups = groups}, samples, text);
    return save_text(path, text->str, error);
}

typedef struct {
    const FrSignalGroup *groups;
    GHashTable *signals; /* by name */
    FrHistory *history;
    FrDiagnostics *diagnostics;
} Reader;

static void take_row(const FrTraceRow *row, gpointer data)
{
    Reader *reader = data;
    g_autoptr(GError) error = NULL;
    FrSample sample = {row->time_us, FR_SIGNAL_GAP, row->value};
    gpointer found;

    if (g_hash_table_lookup_extended(reader->signals, row->signal, NULL, &found)) {
        sample.signal = GPOINTER_TO_UINT(found);
    } else if (g_ascii_strcasecmp(row->signal, FR_TRACE_GAP) == 0 ||
               fr_signal_parse(reader->groups, row->signal, &sample.signal, &error)) {
        g_hash_table_insert(reader->signals, g_strdup(row->signal), GUINT_TO_POINTER(sample.signal));
    } else {
        fr_diagnostics_error(reader->diagnostics, row->place, "%s", error->message);
        return;
    }
    fr_history_add(reader->history, &sample);
}

FrHistory *fr_recording_read(const char *path, const FrSignalGroup *groups, gboolean *cut_short,
                             GError **error)
{
    g_autoptr(GHashTable) signals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(FrHistory) history = fr_history_new(FR_HISTORY_UNLIMITED);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    Reader reader = {groups, signals, history, diagnostics};

    return fr_trace_read_recording(path, take_row, &reader, cut_short, diagnostics, error)
               ? g_steal_pointer(&history)
               : NULL;
}
