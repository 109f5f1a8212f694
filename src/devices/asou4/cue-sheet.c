/* A trace read as a cue sheet: each row sets an output's level, which holds until its next row. */
#include "devices/asou4/show.h"

#include "base/number.h"
#include "base/trace.h"
#include "devices/asou4/device.h"

#include <glib/gi18n.h>

enum {
    TICK_US = ASOU4_TICK_MS * 1000
};

typedef struct {
    FrAsou4Scene *scene;
    FrDiagnostics *diagnostics;
    FrAsou4Block open[ASOU4_OUTPUTS]; /* the level that each output is holding */
    guint cues;
} Reader;

static void close_block(Reader *reader, int lane, int tick)
{
    FrAsou4Block *block = &reader->open[lane];

    block->length = tick - block->start;
    if (block->length > 0 && block->values[FR_ASOU4_HIGH] > 0)
        g_array_append_val(reader->scene->blocks, *block);
}

static void add_cue(Reader *reader, int lane, int tick, int level, guint line)
{
    FrAsou4Block *block = &reader->open[lane];

    reader->cues++;
    reader->scene->length = tick + 1;
    if (level == block->values[FR_ASOU4_HIGH])
        return;
    close_block(reader, lane, tick);
    *block = fr_asou4_block_new(level == ASOU4_FULL ? FR_ASOU4_ON : FR_ASOU4_LEVEL, lane, 1, tick, 0);
    block->values[FR_ASOU4_HIGH] = level;
    block->line = line;
}

static gboolean check_cue(const FrTraceRow *row, FrDiagnostics *diagnostics)
{
    if (row->time_us % TICK_US != 0) {
        g_autofree char *time = fr_format_fixed(row->time_us, 3);
        fr_diagnostics_error(diagnostics, (FrPlace){row->place.file, row->place.line, 1},
                             _("%s ms is off the unit’s grid: use a multiple of 10 ms"), time);
    } else if (row->time_us / TICK_US >= FR_ASOU4_MOST_TICKS) {
        fr_diagnostics_error(diagnostics, row->place, _("A show lasts at most %d hours"),
                             FR_ASOU4_MOST_HOURS);
    } else if (row->value < 0 || row->value > ASOU4_FULL) {
        fr_diagnostics_error(diagnostics, row->place, _("The level %d is not from 0 to %d"), row->value,
                             ASOU4_FULL);
    } else {
        return TRUE;
    }
    return FALSE;
}

/* A recording may also hold the unit's other signals, and gaps. */
static void take_row(const FrTraceRow *row, gpointer data)
{
    Reader *reader = data;
    g_autoptr(GError) error = NULL;
    FrSignal signal;

    if (g_ascii_strcasecmp(row->signal, FR_TRACE_GAP) == 0)
        fr_diagnostics_warning(reader->diagnostics, row->place, _("The recording has a gap here"));
    else if (!fr_signal_parse(fr_asou4_signals, row->signal, &signal, &error))
        fr_diagnostics_error(reader->diagnostics, row->place, "%s", error->message);
    else if (FR_SIGNAL_GROUP(signal) == FR_ASOU4_OUT && check_cue(row, reader->diagnostics))
        add_cue(reader, (int)FR_SIGNAL_NUMBER(signal) - 1, (int)(row->time_us / TICK_US), row->value,
                row->place.line);
}

FrAsou4Show *fr_asou4_cue_sheet_read(const FrSource *source, FrDiagnostics *diagnostics)
{
    g_autoptr(FrAsou4Show) show = fr_asou4_show_new();
    Reader reader = {fr_asou4_scene_new(""), diagnostics};
    guint errors_before = fr_diagnostics_error_count(diagnostics);

    g_ptr_array_add(show->scenes, reader.scene);
    reader.scene->loops = FALSE;
    fr_trace_parse(source, take_row, &reader, diagnostics);
    if (fr_diagnostics_error_count(diagnostics) > errors_before)
        return NULL;
    if (reader.cues == 0) {
        fr_diagnostics_error(diagnostics, (FrPlace){source->path, 1, 1},
                             _("The cue sheet has no row for out1, out2, out3 or out4"));
        return NULL;
    }
    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++)
        close_block(&reader, lane, reader.scene->length);
    fr_asou4_scene_sort(reader.scene);
    return g_steal_pointer(&show);
}

static void note_signal(const FrTraceRow *row, gpointer is_foreign)
{
    FrSignal signal;

    if (!g_str_equal(row->signal, FR_TRACE_GAP) &&
        !fr_signal_parse(fr_asou4_signals, row->signal, &signal, NULL))
        *(gboolean *)is_foreign = TRUE;
}

/* Every device's traces have the same header. Each starts with all its signals, so the top tells them apart.
 */
gboolean fr_asou4_cue_sheet_recognise(const FrSource *source)
{
    enum {
        TOP_CHARACTERS = 2000
    };
    g_autofree char *top = g_strndup(source->text, TOP_CHARACTERS);
    char *last_line = strrchr(top, '\n');
    gboolean is_foreign = FALSE;

    if (!last_line)
        return FALSE;
    *last_line = '\0';

    g_autoptr(FrSource) sample = fr_source_new_from_text(source->path, top);
    g_autoptr(FrDiagnostics) ignored = fr_diagnostics_new();
    fr_trace_parse(sample, note_signal, &is_foreign, ignored);
    return fr_trace_recognise(sample) && !is_foreign;
}
