#include "ui/commands.h"

#include "base/error.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

/* A command on its way. With no action it asks for the unit's info. */
typedef struct {
    FrStation *station;
    const FrAction *action;
    FrValues *values;
    GtkWindow *window;          /* weak */
    AdwMessageDialog *progress; /* weak; appears once the action reports progress */
    GCancellable *cancellable;
} Command;

static void clear_command(gpointer data)
{
    Command *command = data;

    g_object_unref(command->station);
    g_hash_table_unref(command->values);
    g_clear_weak_pointer(&command->window);
    g_clear_weak_pointer(&command->progress);
    g_object_unref(command->cancellable);
}

static void release_command(gpointer command)
{
    g_rc_box_release_full(command, clear_command);
}

static Command *new_command(FrStation *station, const FrAction *action, FrValues *values, GtkWidget *parent)
{
    Command *command = g_rc_box_new0(Command);

    *command =
        (Command){g_object_ref(station), action, fr_values_copy(values), .cancellable = g_cancellable_new()};
    g_set_weak_pointer(&command->window, fr_widget_get_window(parent));
    return command;
}

static gpointer set_job(FrUnit *unit, gpointer readings, GError **error)
{
    return fr_unit_set(unit, readings, error) ? readings : NULL;
}

static void set_done(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrStation) station = data;
    g_autoptr(GError) error = NULL;

    if (!fr_connection_run_finish(FR_CONNECTION(connection), result, &error))
        fr_station_say(station, "%s", error->message);
}

void fr_command_set(FrStation *station, FrSignal signal, gint32 value)
{
    GArray *readings =
        g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(FrReading)), &(FrReading){signal, value}, 1);

    fr_connection_run_async(fr_station_get_connection(station), set_job, readings,
                            (GDestroyNotify)g_array_unref, NULL, NULL, set_done, g_object_ref(station));
}

static void show_outcome(const Command *command, const FrFacts *facts, const GError *error)
{
    const FrAction *action = command->action;
    const char *title = action ? _(action->title) : fr_station_get_name(command->station);

    if (fr_error_is_cancelled(error) || !command->window)
        return;
    if (error)
        fr_station_say(command->station, "%s", error->message);
    else if (facts->len > 0)
        fr_dialog_show_facts(GTK_WIDGET(command->window), title, facts);
    else
        fr_station_say(command->station, _("%s: confirmed by the unit"), title);
}

static gpointer command_job(FrUnit *unit, gpointer data, GError **error)
{
    const Command *command = data;
    return command->action ? fr_unit_act(unit, command->action, command->values, error)
                           : fr_unit_info(unit, error);
}

static void show_progress(Command *command, const char *activity, double fraction)
{
    if (!command->progress && command->window && command->action &&
        !g_cancellable_is_cancelled(command->cancellable)) {
        g_set_weak_pointer(&command->progress, fr_dialog_new(GTK_WIDGET(command->window),
                                                             _(command->action->title), NULL, _("Cancel")));
        adw_message_dialog_set_extra_child(command->progress,
                                           g_object_new(GTK_TYPE_PROGRESS_BAR, "show-text", TRUE, NULL));
        g_signal_connect_object(command->progress, "response", G_CALLBACK(g_cancellable_cancel),
                                command->cancellable, G_CONNECT_SWAPPED);
        gtk_window_present(GTK_WINDOW(command->progress));
    }
    if (command->progress)
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(adw_message_dialog_get_extra_child(command->progress)),
                                      fraction);
}

static void command_done(GObject *connection, GAsyncResult *result, gpointer data)
{
    Command *command = data;
    g_autoptr(GError) error = NULL;

    g_signal_handlers_disconnect_by_data(connection, command);
    g_autoptr(FrFacts) facts = fr_connection_run_finish(FR_CONNECTION(connection), result, &error);
    if (command->progress)
        gtk_window_destroy(GTK_WINDOW(command->progress));
    show_outcome(command, facts, error);
}

static void run_on_unit(Command *command)
{
    FrConnection *connection = fr_station_get_connection(command->station);

    g_signal_connect_swapped(connection, "progress", G_CALLBACK(show_progress), command);
    fr_connection_run_async(connection, command_job, g_rc_box_acquire(command), release_command,
                            (GDestroyNotify)g_ptr_array_unref, command->cancellable, command_done, command);
}

static gpointer no_job(FrUnit *unit, gpointer data, GError **error)
{
    return data;
}

static void borrowed_port_done(GObject *connection, GAsyncResult *result, gpointer data)
{
    fr_connection_run_finish(FR_CONNECTION(connection), result, NULL);
    fr_connection_close(FR_CONNECTION(connection));
}

static void borrowed_port_opened(GObject *object, GAsyncResult *result, gpointer command)
{
    FrConnection *connection = FR_CONNECTION(object);
    g_autoptr(GError) error = NULL;

    if (fr_connection_open_finish(connection, result, &error)) {
        run_on_unit(command);
        fr_connection_run_async(connection, no_job, connection, NULL, NULL, NULL, borrowed_port_done, NULL);
    } else {
        show_outcome(command, NULL, error);
    }
    release_command(command);
}

static void run(GtkWidget *parent, gpointer data)
{
    Command *command = data;
    FrConnection *connection = fr_station_get_connection(command->station);

    if (command->action->flags & FR_ACTION_OFFLINE) {
        g_autoptr(GError) error = NULL;
        g_autoptr(FrFacts) facts = fr_unit_act(NULL, command->action, command->values, &error);
        show_outcome(command, facts, error);
    } else if ((command->action->flags & FR_ACTION_UNGREETED) && !fr_connection_is_open(connection)) {
        g_autoptr(FrAddress) address = fr_station_dup_address(command->station);
        address->ungreeted = TRUE;
        fr_connection_open_async(connection, address, NULL, borrowed_port_opened, g_rc_box_acquire(command));
    } else {
        run_on_unit(command);
    }
}

static void confirm_and_run(GtkWidget *parent, Command *command)
{
    const FrAction *action = command->action;

    if (action->warning)
        fr_dialog_confirm(parent, _(action->title), _(action->warning), _(action->title), run,
                          g_rc_box_acquire(command), release_command);
    else
        run(parent, command);
}

static void values_given(GtkWidget *parent, FrValues *values, gpointer data)
{
    Command *command = data;

    g_hash_table_unref(command->values);
    command->values = fr_values_copy(values);
    confirm_and_run(parent, command);
}

const char *fr_command_obstacle(FrStation *station, const FrAction *action)
{
    FrConnection *connection = fr_station_get_connection(station);

    if (action->flags & FR_ACTION_OFFLINE)
        return NULL;
    if ((action->flags & FR_ACTION_UNGREETED) && fr_station_get_setting(station, "port"))
        return NULL;
    if (!fr_connection_is_open(connection))
        return _("The unit is not connected");
    if ((action->flags & FR_ACTION_FERRULE_ONLY) && !fr_connection_runs_ferrule(connection))
        return _(fr_station_get_device(station)->factory_limit);
    return NULL;
}

void fr_command_act(FrStation *station, const FrAction *action, FrValues *values, GtkWidget *parent)
{
    Command *command = new_command(station, action, values, parent);
    const char *obstacle = fr_command_obstacle(station, action);

    if (obstacle)
        fr_station_say(station, "%s", obstacle);
    else if (!values && action->fields)
        fr_dialog_ask_values(parent, _(action->title), _(action->help), _(action->title), action->fields,
                             NULL, values_given, g_rc_box_acquire(command), release_command);
    else
        confirm_and_run(parent, command);
    release_command(command);
}

void fr_command_show_info(FrStation *station, GtkWidget *parent)
{
    Command *command = new_command(station, NULL, NULL, parent);

    run_on_unit(command);
    release_command(command);
}
