/* What the scope's buttons and menu do. */
#include "ui/monitor/scope-private.h"

#include "base/error.h"
#include "base/text.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

G_GNUC_PRINTF(3, 4)
static void note(FrScope *self, FrSeverity severity, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_signal_emit_by_name(self, "noted", severity, message);
    fr_station_say(self->station, "%s", message);
}

static const FrSignalGroup *all_groups(FrScope *self)
{
    return fr_station_get_device(self->station)->models->signals;
}

static void follow(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_chart_follow(FR_SCOPE(self)->chart);
    fr_scope_show_lanes(self);
}

static void pause_chart(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_chart_pause(FR_SCOPE(self)->chart);
}

static void zoom(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_chart_zoom(FR_SCOPE(self)->chart,
                  g_str_equal(g_action_get_name(G_ACTION(action)), "zoom-in") ? 0.5 : 2);
}

static void fit(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_chart_fit(FR_SCOPE(self)->chart);
}

static void show_cursors(GSimpleAction *action, GVariant *state, gpointer self)
{
    fr_chart_show_cursors(FR_SCOPE(self)->chart, g_variant_get_boolean(state));
    gtk_widget_grab_focus(GTK_WIDGET(FR_SCOPE(self)->chart));
}

static void hide_steady(GSimpleAction *action, GVariant *state, gpointer self)
{
    g_simple_action_set_state(action, state);
    fr_chart_hide_steady(FR_SCOPE(self)->chart, g_variant_get_boolean(state));
}

static void choose_rate(GSimpleAction *action, GVariant *state, gpointer self)
{
    g_autofree char *text = g_strdup_printf("%d", g_variant_get_int32(state));
    fr_station_set_setting(FR_SCOPE(self)->station, FR_RATE_SETTING, text);
}

static void edit_lane(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    const FrLane *lane = fr_chart_get_selected(FR_SCOPE(self)->chart);

    if (lane)
        g_signal_emit_by_name(self, "lane-activated", lane->signal);
}

static void clear_for_good(GtkWidget *self, gpointer data)
{
    fr_capture_clear(FR_SCOPE(self)->capture);
    follow(NULL, NULL, self);
}

static void clear(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_dialog_confirm(self, _("Clear the Chart?"),
                      _("What it has gathered is lost. Recordings are not touched."), _("Clear"),
                      clear_for_good, NULL, NULL);
}

static void show_help(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    static const char *const rows[][2] = {
        {N_("Move in time"), N_("Drag, Shift+wheel, ← →, Home, End")},
        {N_("Zoom"), N_("Ctrl+wheel, pinch, + and −; 0 shows everything")},
        {N_("Pause, or go back to live"), N_("Space")},
        {N_("Select a signal"), N_("Click, ↑ ↓; Enter names or scales it")},
        {N_("Take a cursor"), N_("A or B; Escape puts both away")},
        {N_("Move the cursor"), N_("Drag, click, Shift+← →; Ctrl+← → goes to the signal’s next change")},
    };
    g_autoptr(FrFacts) facts = fr_facts_new();

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++)
        fr_facts_add(facts, rows[i][0], _(rows[i][0]), _(rows[i][1]), NULL);
    fr_dialog_show_facts(self, _("The Chart’s Mouse and Keys"), facts);
}

static void arm(GtkWidget *parent, FrTrigger *trigger, const FrTriggerSetup *setup)
{
    FrScope *self = FR_SCOPE(parent);

    g_free(self->armed.words);
    self->armed = (FrTriggerSetup){g_strdup(setup->words), setup->before_us, setup->after_us};
    fr_capture_arm(self->capture, trigger, setup->after_us);
    follow(NULL, NULL, self);
}

static void arm_or_disarm(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrScope *self = data;

    if (fr_capture_get_state(self->capture) == FR_CAPTURE_FREE)
        fr_trigger_dialog_show(data, self->station, self->lanes, arm);
    else
        fr_capture_arm(self->capture, NULL, 0);
}

static void triggered(FrScope *self, gint64 time_us)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) then = g_date_time_add(now, time_us - g_get_monotonic_time());
    g_autofree char *clock = g_date_time_format(then, "%T");

    fr_chart_show_trigger(self->chart, time_us, self->armed.before_us, self->armed.after_us);
    fr_scope_show_lanes(self);
    note(self, FR_SEVERITY_INFO, _("Triggered at %s: %s"), clock, self->armed.words);
}

static void ask_where_to_save(FrScope *self, const char *title, FrPathFunc func)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *stamp = g_date_time_format(now, "%F %H-%M-%S");
    g_autofree char *unit = fr_text_to_file_name(fr_station_get_name(self->station));
    g_autofree char *name = g_strdup_printf("%s %s.csv", unit, stamp);

    fr_dialog_save_file(GTK_WIDGET(self), title, name, fr_filter_for_extension(_("Recordings"), "csv"), func,
                        NULL);
}

static void record_to(GtkWidget *self, const char *path, gpointer data)
{
    g_autoptr(GError) error = NULL;

    if (!fr_capture_start_recording(FR_SCOPE(self)->capture, path, &error))
        fr_dialog_tell(self, _("Cannot Record"), error->message);
}

static void record_or_stop(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrScope *self = data;
    const FrRecorder *recorder = fr_capture_get_recorder(self->capture);

    if (!recorder) {
        ask_where_to_save(self, _("Record To"), record_to);
        return;
    }

    g_autofree char *file = g_filename_display_basename(fr_recorder_path(recorder));
    gulong rows = (gulong)fr_recorder_rows(recorder);
    fr_capture_stop_recording(self->capture);
    note(self, FR_SEVERITY_INFO, ngettext("Recorded %lu row in %s", "Recorded %lu rows in %s", rows), rows,
         file);
}

static void recording_failed(FrScope *self, const char *message)
{
    g_signal_emit_by_name(self, "noted", FR_SEVERITY_ERROR, message);
    fr_dialog_tell(GTK_WIDGET(self), _("Recording Stopped"), message);
}

static void save_to(GtkWidget *parent, const char *path, gpointer data)
{
    FrScope *self = FR_SCOPE(parent);
    const FrPlot *plot = fr_chart_get_plot(self->chart);
    g_autoptr(GArray) signals = fr_lanes_list_signals(plot->lanes);
    g_autoptr(GArray) samples =
        fr_history_list_samples(plot->history, signals, plot->right_us - plot->span_us, plot->right_us);
    g_autofree char *file = g_filename_display_basename(path);
    g_autoptr(GError) error = NULL;

    if (fr_recording_save(path, all_groups(self), samples, &error))
        note(self, FR_SEVERITY_INFO, ngettext("Saved %u row in %s", "Saved %u rows in %s", samples->len),
             samples->len, file);
    else
        fr_dialog_tell(parent, _("Cannot Save"), error->message);
}

static void save(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_chart_pause(FR_SCOPE(self)->chart);
    ask_where_to_save(self, _("Save What Is Shown"), save_to);
}

typedef struct {
    char *path;
    const FrSignalGroup *groups;
    gboolean cut_short;
} Reading;

static void free_reading(gpointer reading)
{
    g_free(((Reading *)reading)->path);
    g_free(reading);
}

static void read_in_thread(GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
    Reading *reading = data;
    GError *error = NULL;
    g_autoptr(FrHistory) history =
        fr_recording_read(reading->path, reading->groups, &reading->cut_short, &error);

    if (history && fr_history_size(history) == 0)
        fr_fail(&error, FR_ERROR_INVALID, _("%s holds no samples"), reading->path);
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_pointer(task, g_steal_pointer(&history), (GDestroyNotify)fr_history_free);
}

static void show_recording(GObject *object, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrScope) self = data;
    const Reading *reading = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;

    if (self->reading != G_TASK(result) || !gtk_widget_get_root(data))
        return;

    FrHistory *history = g_task_propagate_pointer(g_steal_pointer(&self->reading), &error);
    if (!history) {
        fr_scope_show_state(self);
        fr_dialog_tell(data, _("Cannot Open the Recording"), error->message);
        return;
    }
    g_free(self->file_name);
    self->file_name = g_filename_display_basename(reading->path);
    fr_chart_show_recording(self->chart, history);
    fr_scope_show_lanes(self);
    if (reading->cut_short)
        note(self, FR_SEVERITY_WARNING,
             _("The last row of %s has no line end and may be cut short, so it is left out"),
             self->file_name);
}

void fr_scope_open_recording(FrScope *self, const char *path)
{
    /* The scope is not the task's source, whose last reference might go on the reading thread. */
    g_autoptr(GTask) task = g_task_new(NULL, NULL, show_recording, g_object_ref(self));

    g_task_set_task_data(task, g_memdup2(&(Reading){g_strdup(path), all_groups(self)}, sizeof(Reading)),
                         free_reading);
    g_task_run_in_thread(task, read_in_thread);
    self->reading = task;
    fr_scope_show_state(self);
}

static void open_path(GtkWidget *self, const char *path, gpointer data)
{
    fr_scope_open_recording(FR_SCOPE(self), path);
}

static void open_recording(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_dialog_open_file(self, _("Open a Recording"), fr_filter_for_extension(_("Recordings"), "csv"),
                        open_path, NULL);
}

void fr_scope_add_actions(FrScope *self)
{
    static const GActionEntry entries[] = {
        {"follow", follow},
        {"pause", pause_chart},
        {"zoom-in", zoom},
        {"zoom-out", zoom},
        {"fit", fit},
        {"cursors", NULL, NULL, "false", show_cursors},
        {"hide-steady", NULL, NULL, "false", hide_steady},
        {"rate", NULL, "i", "0", choose_rate},
        {"edit-lane", edit_lane},
        {"clear", clear},
        {"help", show_help},
        {"trigger", arm_or_disarm},
        {"record", record_or_stop},
        {"save", save},
        {"open", open_recording},
    };

    self->actions = fr_widget_add_actions(GTK_WIDGET(self), "scope", entries, G_N_ELEMENTS(entries));
    g_signal_connect_object(self->capture, "triggered", G_CALLBACK(triggered), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->capture, "failed", G_CALLBACK(recording_failed), self, G_CONNECT_SWAPPED);
}
