/* The debugger in the editor: its commands, its clock, and its marks beside the text. */
#include "ui/k3106/program/editor-private.h"
#include "ui/k3106/program/panel.h"
#include "ui/kit/paint.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define NEXT_LINE "next-line"

enum {
    TICK_MS = 50,
    LONGEST_TICK_MS = 1000,
    /* A step passes over a wait at once, up to the longest that a timer can make. */
    LONGEST_STEP_MS = 66000
};

static gboolean is_running(FrK3106Editor *self)
{
    return self->debugger && fr_k3106_debugger_halt(self->debugger).kind == FR_K3106_HALT_NONE;
}

static void clear_next_line(FrK3106Editor *self)
{
    GtkTextIter start, end;

    for (guint i = 0; i < self->tabs->len; i++) {
        GtkTextBuffer *buffer = fr_k3106_tab_buffer(self->tabs->pdata[i]);

        gtk_text_buffer_get_bounds(buffer, &start, &end);
        gtk_source_buffer_remove_source_marks(GTK_SOURCE_BUFFER(buffer), &start, &end, NEXT_LINE);
    }
}

static void show_next_line(FrK3106Editor *self)
{
    const FrK3106Program *program = fr_k3106_debugger_program(self->debugger);
    const FrK3106Line *line =
        fr_k3106_line_at(program, fr_k3106_debugger_task_address(self->debugger, self->task));
    const FrK3106Tab *tab = fr_k3106_find_tab(self, program, line->place.file);
    GtkTextIter at;

    clear_next_line(self);
    if (!tab || !(fr_k3106_debugger_vm(self->debugger)->started >> self->task & 1))
        return;
    gtk_text_buffer_get_iter_at_line(fr_k3106_tab_buffer(tab), &at, (int)line->place.line - 1);
    gtk_source_buffer_create_source_mark(GTK_SOURCE_BUFFER(fr_k3106_tab_buffer(tab)), NULL, NEXT_LINE, &at);
    fr_k3106_show_tab(self, tab);
    fr_code_view_go_to(tab->code, line->place.line, line->place.column);
}

static void show_state(FrK3106Editor *self)
{
    g_autofree char *status = fr_k3106_describe_halt(self->debugger);
    g_autofree char *clock =
        g_strdup_printf(_("%.3f s"), (double)fr_sim_now(fr_k3106_debugger_sim(self->debugger)) / 1000);

    gtk_label_set_text(GTK_LABEL(self->status), status);
    gtk_label_set_text(GTK_LABEL(self->clock), clock);
    fr_k3106_inspector_refresh(self->inspector, self->task);
    fr_k3106_panel_refresh(self->panel);
}

static void make_editable(FrK3106Editor *self, const FrK3106Tab *tab)
{
    gtk_text_view_set_editable(fr_k3106_tab_view(tab), !self->debugger && (!tab->path || tab->document));
}

static void show_mode(FrK3106Editor *self)
{
    gboolean faulted = self->debugger && fr_k3106_debugger_halt(self->debugger).kind == FR_K3106_HALT_FAULT;
    gboolean can_go = !is_running(self) && !faulted;

    fr_action_set_enabled(self->actions, "run", can_go);
    fr_action_set_enabled(self->actions, "step", can_go);
    fr_action_set_enabled(self->actions, "step-over", can_go);
    fr_action_set_enabled(self->actions, "pause", is_running(self));
    fr_action_set_enabled(self->actions, "restart", self->debugger != NULL);
    fr_action_set_enabled(self->actions, "end", self->debugger != NULL);
    fr_widget_set_class(self->status, "error", faulted);
    gtk_widget_set_sensitive(self->peers, !self->debugger);
    for (guint i = 0; i < self->tabs->len; i++)
        make_editable(self, self->tabs->pdata[i]);
}

static gboolean tick(gpointer data);

/* Shows where the debugger has got to, and keeps its clock going for as long as it runs. */
static void follow(FrK3106Editor *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    if (is_running(self)) {
        self->ticked_at = g_get_monotonic_time();
        self->timer = g_timeout_add(TICK_MS, tick, self);
        clear_next_line(self);
    } else {
        self->task = fr_k3106_debugger_halt(self->debugger).task;
        show_next_line(self);
    }
    show_mode(self);
    show_state(self);
}

static gboolean tick(gpointer data)
{
    FrK3106Editor *self = data;
    gint64 ms = (g_get_monotonic_time() - self->ticked_at) / G_TIME_SPAN_MILLISECOND;

    self->ticked_at += ms * G_TIME_SPAN_MILLISECOND;
    fr_k3106_debugger_advance(self->debugger, MIN(ms, LONGEST_TICK_MS), NULL);
    if (!is_running(self))
        follow(self);
    else if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        show_state(self);
    return G_SOURCE_CONTINUE;
}

static void pass_on_breakpoints(FrK3106Editor *self)
{
    fr_k3106_debugger_clear_breakpoints(self->debugger);
    for (guint i = 0; i < self->tabs->len; i++) {
        GtkTextBuffer *buffer = fr_k3106_tab_buffer(self->tabs->pdata[i]);
        const char *file = fr_k3106_tab_file(self->tabs->pdata[i], fr_k3106_debugger_program(self->debugger));

        for (int line = 0; line < gtk_text_buffer_get_line_count(buffer); line++) {
            g_autoptr(GSList) marks = gtk_source_buffer_get_source_marks_at_line(GTK_SOURCE_BUFFER(buffer),
                                                                                 line, FR_K3106_BREAKPOINT);
            if (marks)
                fr_k3106_debugger_add_breakpoint(self->debugger, file, (guint)line + 1);
        }
    }
}

static void toggle_breakpoint_at(FrK3106Editor *self, GtkTextIter *at)
{
    GtkTextBuffer *buffer = gtk_text_iter_get_buffer(at);
    g_autoptr(GSList) marks = gtk_source_buffer_get_source_marks_at_line(
        GTK_SOURCE_BUFFER(buffer), gtk_text_iter_get_line(at), FR_K3106_BREAKPOINT);
    GtkTextIter start = *at;

    gtk_text_iter_set_line_offset(&start, 0);
    for (const GSList *mark = marks; mark; mark = mark->next)
        gtk_text_buffer_delete_mark(buffer, mark->data);
    if (!marks)
        gtk_source_buffer_create_source_mark(GTK_SOURCE_BUFFER(buffer), NULL, FR_K3106_BREAKPOINT, &start);
    if (self->debugger)
        pass_on_breakpoints(self);
}

static void toggle_breakpoint(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    GtkTextBuffer *buffer = fr_k3106_tab_buffer(fr_k3106_current_tab(self));
    GtkTextIter at;

    gtk_text_buffer_get_iter_at_mark(buffer, &at, gtk_text_buffer_get_insert(buffer));
    toggle_breakpoint_at(self, &at);
}

static gint32 read_signal(gpointer data, FrSignal signal)
{
    FrK3106Editor *self = data;
    return self->debugger ? fr_k3106_read_signal(fr_k3106_debugger_sim(self->debugger), signal) : 0;
}

static void drive_input(gpointer signal, gpointer value, gpointer debugger)
{
    fr_k3106_drive_signal(fr_k3106_debugger_sim(debugger), GPOINTER_TO_UINT(signal), GPOINTER_TO_INT(value));
}

static void drive_signal(gpointer data, FrSignal signal, gint32 value)
{
    FrK3106Editor *self = data;

    g_hash_table_insert(self->inputs, GUINT_TO_POINTER(signal), GINT_TO_POINTER(value));
    if (self->debugger)
        drive_input(GUINT_TO_POINTER(signal), GINT_TO_POINTER(value), self->debugger);
    fr_k3106_panel_refresh(self->panel);
}

static void choose_task(FrK3106Editor *self, guint task)
{
    self->task = task;
    if (!is_running(self))
        show_next_line(self);
    show_state(self);
}

static void build_tools(FrK3106Editor *self)
{
    self->inspector = fr_k3106_inspector_new();
    self->panel = fr_k3106_panel_new_wired(self->station, (FrK3106Wiring){read_signal, drive_signal, self});
    g_signal_connect_swapped(self->inspector, "task-chosen", G_CALLBACK(choose_task), self);
    g_object_bind_property(self->inspector, "visible", self->panel, "visible", G_BINDING_DEFAULT);
    gtk_widget_set_margin_bottom(self->panel, 6);
    gtk_box_append(GTK_BOX(self->workspace), GTK_WIDGET(self->inspector));
    gtk_box_append(GTK_BOX(self), self->panel);
}

/* Leaves it paused before the first instruction. */
static gboolean begin(FrK3106Editor *self)
{
    FrProgram *program = fr_document_get_program(self->document);
    g_autoptr(GError) error = NULL;

    if (fr_diagnostics_pass(fr_document_get_diagnostics(self->document), &error))
        self->debugger = fr_k3106_debugger_new(
            program, gtk_check_button_get_active(GTK_CHECK_BUTTON(self->peers)), &error);
    if (!self->debugger) {
        fr_station_say(self->station, _("The program cannot run. %s"), error->message);
        return FALSE;
    }
    if (!self->inspector)
        build_tools(self);
    self->task = 0;
    g_hash_table_foreach(self->inputs, drive_input, self->debugger);
    pass_on_breakpoints(self);
    fr_k3106_inspector_attach(self->inspector, self->debugger);
    return TRUE;
}

static void show_idle(FrK3106Editor *self)
{
    gtk_label_set_text(GTK_LABEL(self->status),
                       _("The debugger runs the program on a simulator, never on the unit"));
    gtk_label_set_text(GTK_LABEL(self->clock), "");
    show_mode(self);
}

void fr_k3106_end_debugging(FrK3106Editor *self)
{
    if (!self->debugger)
        return;
    g_clear_handle_id(&self->timer, g_source_remove);
    fr_k3106_inspector_attach(self->inspector, NULL);
    g_clear_pointer(&self->debugger, fr_k3106_debugger_free);
    clear_next_line(self);
    show_idle(self);
}

static void run(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrK3106Editor *self = data;

    if (!self->debugger && !begin(self))
        return;
    fr_k3106_debugger_resume(self->debugger);
    fr_k3106_debugger_advance(self->debugger, 0, NULL);
    follow(self);
}

static void pause_run(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    fr_k3106_debugger_pause(FR_K3106_EDITOR(data)->debugger);
    follow(data);
}

static void step(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrK3106Editor *self = data;

    if (self->debugger) {
        fr_k3106_debugger_step(self->debugger, self->task,
                               g_str_equal(g_action_get_name(G_ACTION(action)), "step-over"));
        fr_k3106_debugger_advance(self->debugger, LONGEST_STEP_MS, NULL);
    }
    if (self->debugger || begin(self))
        follow(self);
}

static void end(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_k3106_end_debugging(self);
}

static void restart(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_k3106_end_debugging(self);
    if (begin(self))
        follow(self);
}

static gboolean explain_locked_text(FrK3106Editor *self, guint key, guint code, GdkModifierType modifiers)
{
    gboolean edits = g_unichar_isprint(gdk_keyval_to_unicode(key)) || key == GDK_KEY_Return ||
                     key == GDK_KEY_BackSpace || key == GDK_KEY_Delete;

    if (self->debugger && edits && !(modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
        fr_station_say(self->station, _("End debugging with Shift+F5 to edit the text"));
    return GDK_EVENT_PROPAGATE;
}

static void show_cursor(gpointer data)
{
    g_autoptr(GtkTextView) view = data;

    if (gtk_widget_get_mapped(data))
        gtk_text_view_scroll_to_mark(view, gtk_text_buffer_get_insert(gtk_text_view_get_buffer(view)), 0.1,
                                     FALSE, 0, 0);
}

/* The panel appears after the first halt has been shown, and may take the place of that very line. */
static void keep_halt_in_view(FrK3106Editor *self)
{
    if (self->debugger && !is_running(self))
        g_idle_add_once(show_cursor, g_object_ref(fr_k3106_tab_view(fr_k3106_current_tab(self))));
}

void fr_k3106_debug_tab(FrK3106Editor *self, const FrK3106Tab *tab)
{
    GtkSourceView *view = fr_code_view_get_view(tab->code);

    fr_code_view_add_mark_category(tab->code, FR_K3106_BREAKPOINT, FR_MARK_DOT, FR_RGB(0xC061CB));
    fr_code_view_add_mark_category(tab->code, NEXT_LINE, FR_MARK_ARROW, FR_RGB(0x2EC27E));
    g_signal_connect_swapped(view, "line-mark-activated", G_CALLBACK(toggle_breakpoint_at), self);
    g_signal_connect_object(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view)), "notify::page-size",
                            G_CALLBACK(keep_halt_in_view), self, G_CONNECT_SWAPPED);
    make_editable(self, tab);

    /* A text view takes F7 for itself, to hide its cursor. */
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_F7, 0), gtk_named_action_new("program.step")));
    gtk_widget_add_controller(GTK_WIDGET(view), keys);

    GtkEventController *typing = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(typing, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(typing, "key-pressed", G_CALLBACK(explain_locked_text), self);
    gtk_widget_add_controller(GTK_WIDGET(view), typing);
}

void fr_k3106_debugging_set_up(FrK3106Editor *self)
{
    static const GActionEntry entries[] = {
        {"run", run},
        {"pause", pause_run},
        {"step", step},
        {"step-over", step},
        {"restart", restart},
        {"end", end},
        {"breakpoint", toggle_breakpoint},
    };
    static const char *const shortcuts[][2] = {
        {"F5", "program.run"},
        {"F6", "program.pause"},
        {"F7", "program.step"},
        {"F8", "program.step-over"},
        {"<Control><Shift>F5", "program.restart"},
        {"<Shift>F5", "program.end"},
        {"<Control>b", "program.breakpoint"},
    };

    g_action_map_add_action_entries(self->actions, entries, G_N_ELEMENTS(entries), self);
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        fr_widget_add_shortcut(GTK_WIDGET(self), shortcuts[i][0], shortcuts[i][1]);
    self->inputs = g_hash_table_new(NULL, NULL);
    for (guint loop = 0; loop < K3106_LOOPS; loop++)
        g_hash_table_insert(self->inputs, GUINT_TO_POINTER(FR_SIGNAL(FR_K3106_LOOP, loop)),
                            GINT_TO_POINTER(fr_k3106_normal_loop_current()));
    show_idle(self);
}
