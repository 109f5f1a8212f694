#include "ui/editor/player.h"

#include "base/number.h"
#include "service/simulate.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

/* A far seek goes on over several frames, so the window stays alive. */
enum {
    WORK_PER_FRAME_US = 12000,
    EVENTS_PER_SLICE = 256
};

static const double speeds[] = {0.25, 0.5, 1, 2, 5, 10, 60, 600};
enum {
    NORMAL_SPEED = 2
};

struct _FrPlayer {
    GtkBox parent;
    GtkWidget *play, *scale, *clock, *speed;
    FrDocument *document;
    FrProgram *program;
    FrSim *sim;
    gboolean stale; /* the document changed while this was hidden */
    GHashTable *inputs;
    FrPlayerPrepareFunc prepare;
    gpointer prepare_data;
    double time_ms;
    gint64 length_ms, last_frame;
    gboolean playing, loops;
    guint tick;
};

G_DEFINE_FINAL_TYPE(FrPlayer, fr_player, GTK_TYPE_BOX)

static void drive_input(gpointer signal, gpointer value, gpointer data)
{
    const FrPlayer *self = data;
    self->program->device->board->drive(self->sim, GPOINTER_TO_UINT(signal), GPOINTER_TO_INT(value));
}

static void rebuild(FrPlayer *self)
{
    FrProgram *program = fr_document_get_program(self->document);

    self->stale = FALSE;
    g_clear_pointer(&self->sim, fr_sim_free);
    g_clear_pointer(&self->program, fr_program_unref);
    if (program && fr_diagnostics_error_count(fr_document_get_diagnostics(self->document)) == 0) {
        self->program = fr_program_ref(program);
        self->sim = fr_simulate_program(program, NULL, NULL);
    }
    if (self->sim && self->prepare)
        self->prepare(program, self->sim, self->prepare_data);
    if (self->sim)
        g_hash_table_foreach(self->inputs, drive_input, self);
    gtk_widget_set_sensitive(GTK_WIDGET(self), self->sim != NULL);
}

static gboolean is_behind(const FrPlayer *self)
{
    return self->sim && fr_sim_now(self->sim) < (gint64)self->time_ms;
}

static void show_time(FrPlayer *self)
{
    g_autofree char *now = fr_format_clock((gint64)self->time_ms);
    g_autofree char *length = fr_format_clock(self->length_ms);
    g_autofree char *text = g_strconcat(now, self->length_ms ? " / " : NULL, length, NULL);

    gtk_label_set_text(GTK_LABEL(self->clock), text);
    gtk_range_set_value(GTK_RANGE(self->scale), self->time_ms / 1000);
}

static void catch_up(FrPlayer *self)
{
    gint64 deadline = g_get_monotonic_time() + WORK_PER_FRAME_US;

    if (self->stale || (self->sim && fr_sim_now(self->sim) > (gint64)self->time_ms))
        rebuild(self);
    for (guint events = 1;
         is_behind(self) && (events % EVENTS_PER_SLICE || g_get_monotonic_time() < deadline); events++) {
        gint64 next = fr_sim_next_event(self->sim);
        fr_sim_run_until(self->sim, MIN(next, (gint64)self->time_ms));
    }
    show_time(self);
    g_signal_emit_by_name(self, "moved");
}

static gboolean advance_frame(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    FrPlayer *self = FR_PLAYER(widget);
    gint64 frame = gdk_frame_clock_get_frame_time(clock);

    if (self->playing && self->last_frame && !is_behind(self))
        self->time_ms += (double)(frame - self->last_frame) / 1000 *
                         speeds[gtk_drop_down_get_selected(GTK_DROP_DOWN(self->speed))];
    self->last_frame = frame;
    if (self->playing && self->length_ms && self->time_ms >= (double)self->length_ms) {
        self->time_ms = (double)(self->loops ? (gint64)self->time_ms % self->length_ms : self->length_ms);
        self->playing = self->loops;
        fr_player_set_playing(self, self->loops);
    }
    catch_up(self);
    if ((self->playing && self->sim) || is_behind(self))
        return G_SOURCE_CONTINUE;
    self->tick = 0;
    return G_SOURCE_REMOVE;
}

static void update(FrPlayer *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    catch_up(self);
    if (!self->tick && (self->playing || is_behind(self))) {
        self->last_frame = 0;
        self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), advance_frame, NULL, NULL);
    }
}

static void stop_ticking(FrPlayer *self)
{
    if (self->tick)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
    self->tick = 0;
}

void fr_player_set_playing(FrPlayer *self, gboolean playing)
{
    const char *name = playing ? _("Pause Preview") : _("Play Preview");

    if (playing && !self->playing && self->length_ms && self->time_ms >= (double)self->length_ms)
        self->time_ms = 0;
    self->playing = playing;
    gtk_button_set_icon_name(GTK_BUTTON(self->play),
                             playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
    gtk_widget_set_tooltip_text(self->play, name);
    fr_widget_set_name(self->play, name);
    update(self);
}

gboolean fr_player_is_playing(FrPlayer *self)
{
    return self->playing;
}

void fr_player_seek(FrPlayer *self, gint64 ms)
{
    self->time_ms = (double)CLAMP(ms, 0, self->length_ms ? self->length_ms : G_MAXINT64);
    update(self);
}

void fr_player_restart(FrPlayer *self)
{
    self->stale = TRUE;
    fr_player_seek(self, 0);
}

/* With no scrubber there is no place to keep, and what the inputs did on the way cannot be replayed. */
static void follow_edit(FrPlayer *self)
{
    self->stale = TRUE;
    fr_player_seek(self, self->length_ms ? (gint64)self->time_ms : 0);
}

static void follow_load(FrPlayer *self)
{
    g_hash_table_remove_all(self->inputs);
    fr_player_restart(self);
}

void fr_player_set_length(FrPlayer *self, gint64 ms)
{
    if (ms == self->length_ms)
        return;
    self->length_ms = ms;
    gtk_widget_set_visible(self->scale, ms > 0);
    gtk_range_set_range(GTK_RANGE(self->scale), 0, (double)MAX(ms, 1) / 1000);
    gtk_range_set_increments(GTK_RANGE(self->scale), 0.1, (double)MAX(ms / 20, 100) / 1000);
    fr_player_seek(self, (gint64)self->time_ms);
}

void fr_player_set_loops(FrPlayer *self, gboolean loops)
{
    self->loops = loops;
}

void fr_player_set_prepare(FrPlayer *self, FrPlayerPrepareFunc func, gpointer data)
{
    self->prepare = func;
    self->prepare_data = data;
    fr_player_restart(self);
}

FrSim *fr_player_get_sim(FrPlayer *self)
{
    return self->sim;
}

gint64 fr_player_get_time(FrPlayer *self)
{
    return (gint64)self->time_ms;
}

gint32 fr_player_read(FrPlayer *self, FrSignal signal)
{
    return self->sim && fr_signal_exists(self->program->model->signals, signal)
               ? self->program->device->board->read(self->sim, signal)
               : 0;
}

void fr_player_drive(FrPlayer *self, FrSignal signal, gint32 value)
{
    g_hash_table_insert(self->inputs, GUINT_TO_POINTER(signal), GINT_TO_POINTER(value));
    if (self->sim)
        drive_input(GUINT_TO_POINTER(signal), GINT_TO_POINTER(value), self);
    update(self);
}

static void toggle_playing(FrPlayer *self)
{
    fr_player_set_playing(self, !self->playing);
}

static void scrub(FrPlayer *self)
{
    double seconds = gtk_range_get_value(GTK_RANGE(self->scale));

    /* The scale also moves when this widget moves it. */
    if (self->length_ms && ABS(seconds * 1000 - self->time_ms) >= 0.5)
        fr_player_seek(self, (gint64)(seconds * 1000 + 0.25));
}

static GtkWidget *new_speed_choice(void)
{
    GtkStringList *names = gtk_string_list_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++)
        gtk_string_list_take(names, g_strdup_printf("%g×", speeds[i]));

    GtkWidget *choice = gtk_drop_down_new(G_LIST_MODEL(names), NULL);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(choice), NORMAL_SPEED);
    gtk_widget_set_tooltip_text(choice, _("Preview Speed"));
    fr_widget_set_name(choice, _("Preview Speed"));
    return choice;
}

static void fr_player_finalize(GObject *object)
{
    FrPlayer *self = FR_PLAYER(object);

    g_clear_pointer(&self->sim, fr_sim_free);
    g_clear_pointer(&self->program, fr_program_unref);
    g_hash_table_unref(self->inputs);
    g_object_unref(self->document);
    G_OBJECT_CLASS(fr_player_parent_class)->finalize(object);
}

static void fr_player_class_init(FrPlayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_player_finalize;
    g_signal_new("moved", FR_TYPE_PLAYER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void fr_player_init(FrPlayer *self)
{
    GtkWidget *restart = fr_icon_button_new("media-skip-backward-symbolic", _("Restart Preview"));

    self->inputs = g_hash_table_new(NULL, NULL);
    self->stale = TRUE;
    self->play = fr_icon_button_new("media-playback-start-symbolic", _("Play Preview"));
    self->scale = g_object_new(GTK_TYPE_SCALE, "hexpand", TRUE, "visible", FALSE, "width-request", 120,
                               "round-digits", 2, NULL);
    self->clock = gtk_label_new(NULL);
    self->speed = new_speed_choice();
    fr_widget_set_name(self->scale, _("Preview Position"));
    gtk_widget_add_css_class(self->clock, "numeric");

    GtkWidget *const children[] = {restart, self->play, self->scale, self->clock, self->speed};
    for (gsize i = 0; i < G_N_ELEMENTS(children); i++) {
        gtk_widget_set_valign(children[i], GTK_ALIGN_CENTER);
        gtk_box_append(GTK_BOX(self), children[i]);
    }
    g_signal_connect_swapped(restart, "clicked", G_CALLBACK(fr_player_restart), self);
    g_signal_connect_swapped(self->play, "clicked", G_CALLBACK(toggle_playing), self);
    g_signal_connect_swapped(self->scale, "value-changed", G_CALLBACK(scrub), self);
    g_signal_connect_after(self, "map", G_CALLBACK(update), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(stop_ticking), NULL);
}

GtkWidget *fr_player_new(FrDocument *document)
{
    FrPlayer *self = g_object_new(FR_TYPE_PLAYER, "spacing", 6, NULL);

    self->document = g_object_ref(document);
    g_signal_connect_object(document, "checked", G_CALLBACK(follow_edit), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_object(document, "loaded", G_CALLBACK(follow_load), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
