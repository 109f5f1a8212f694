#include "ui/kp32/preview.h"

#include "devices/kp32/device.h"
#include "devices/kp32/protocol.h"
#include "ui/editor/player.h"
#include "ui/kit/paint.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    STRIP_HEIGHT = 32
};

struct _FrKp32Preview {
    GtkBox parent;
    FrKp32Sheet *sheet;
    FrKp32Grid *grid;
    FrPlayer *player;
    GtkWidget *strip;
    guint entry; /* the first line of the program that is played */
    guint32 outputs;
    char *caption;
};

G_DEFINE_FINAL_TYPE(FrKp32Preview, fr_kp32_preview, GTK_TYPE_BOX)

static void draw_strip(GtkDrawingArea *strip, cairo_t *cr, int width, int height, gpointer data)
{
    FrKp32Preview *self = data;
    GdkRectangle first = fr_kp32_grid_cell_area(self->grid, (FrKp32Cell){0, FR_KP32_COLUMN_OUTPUT});
    FrPalette palette = fr_palette(GTK_WIDGET(strip));
    double y = height / 2.0;

    fr_paint_colour(cr, palette.text, 1);
    if (first.x > 60)
        fr_paint_text(cr, 12, y, 13, FR_TEXT_LEFT, first.x - 18, self->caption);
    for (int i = 0; i < KP32_OUTPUTS; i++) {
        GdkRectangle area = fr_kp32_grid_cell_area(self->grid, (FrKp32Cell){0, FR_KP32_COLUMN_OUTPUT + i});
        gboolean on = (self->outputs >> i & 1U) != 0;

        fr_paint_colour(cr, on ? palette.accent_fill : palette.text, on ? 1 : 0.12);
        cairo_arc(cr, area.x + area.width / 2.0, y, MIN(area.width / 2.0 - 2, 8), 0, 2 * G_PI);
        cairo_fill(cr);
    }
}

static char *make_caption(const Kp32 *unit)
{
    if (!unit)
        return g_strdup(_("No preview while the program has errors"));
    if (unit->mode == KP32_STOPPED)
        return g_strdup_printf(_("Preview: ended at line %u"), unit->line);

    GString *caption = g_string_new(NULL);
    g_string_printf(caption, _("Preview: line %u"), unit->line);
    for (int i = 0; i < KP32_COUNTERS; i++)
        if (unit->counters[i].in_use)
            g_string_append_printf(caption, " · C%d = %u", i + 1, unit->counters[i].remaining);
    return g_string_free(caption, FALSE);
}

static void follow_player(FrKp32Preview *self)
{
    FrSim *sim = fr_player_get_sim(self->player);
    const Kp32 *unit = sim ? fr_sim_state(sim) : NULL;
    g_autofree char *caption = make_caption(unit);
    guint32 outputs = unit ? unit->outputs : 0;

    if (outputs == self->outputs && g_strcmp0(caption, self->caption) == 0)
        return;

    g_autofree char *lit = fr_kp32_outputs_describe(outputs);
    g_autofree char *spoken = g_strdup_printf("%s; %s", caption, lit);

    fr_widget_set_name(self->strip, unit ? spoken : caption);
    fr_kp32_grid_light_preview(self->grid, unit ? unit->line : FR_KP32_NO_ROW);
    g_free(self->caption);
    self->caption = g_steal_pointer(&caption);
    self->outputs = outputs;
    gtk_widget_queue_draw(self->strip);
}

static void start_at_entry(const FrProgram *program, FrSim *sim, gpointer data)
{
    const FrKp32Preview *self = data;

    if (self->entry > 0 && self->entry < KP32_LINES)
        fr_kp32_simulate(program, sim, self->entry);
}

static void follow_cursor(FrKp32Preview *self)
{
    const FrKp32Sheet *sheet = self->sheet;
    guint entry = fr_kp32_sheet_cursor_step(self->sheet).entry;
    gint64 length = sheet->outline->len ? fr_kp32_preview_length(sheet->program, sheet->outline, entry) : 0;

    /* To the player, no length at all would mean a program without an end. */
    fr_player_set_length(self->player, MAX(length, 1));
    if (entry != self->entry) {
        self->entry = entry;
        fr_player_restart(self->player);
    }
}

void fr_kp32_preview_play_from_cursor(FrKp32Preview *self)
{
    fr_player_seek(self->player, fr_kp32_sheet_cursor_step(self->sheet).start * KP32_TENTH_MS);
    fr_player_set_playing(self->player, TRUE);
}

static void fr_kp32_preview_finalize(GObject *object)
{
    FrKp32Preview *self = FR_KP32_PREVIEW(object);

    g_object_unref(self->grid);
    g_object_unref(self->sheet);
    g_free(self->caption);
    G_OBJECT_CLASS(fr_kp32_preview_parent_class)->finalize(object);
}

static void fr_kp32_preview_class_init(FrKp32PreviewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_kp32_preview_finalize;
}

static void fr_kp32_preview_init(FrKp32Preview *self)
{
    self->strip = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                               "content-height", STRIP_HEIGHT, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->strip), draw_strip, self, NULL);
    gtk_box_append(GTK_BOX(self), self->strip);
}

FrKp32Preview *fr_kp32_preview_new(FrKp32Sheet *sheet, FrKp32Grid *grid)
{
    FrKp32Preview *self = g_object_new(FR_TYPE_KP32_PREVIEW, "orientation", GTK_ORIENTATION_VERTICAL, NULL);

    self->sheet = g_object_ref(sheet);
    self->grid = g_object_ref(grid);
    self->player = FR_PLAYER(fr_player_new(sheet->document));
    g_object_set(self->player, "margin-start", 6, "margin-end", 6, "margin-bottom", 6, NULL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->player));
    fr_player_set_prepare(self->player, start_at_entry, self);
    g_signal_connect_object(self->player, "moved", G_CALLBACK(follow_player), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(sheet, "selected", G_CALLBACK(follow_cursor), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(grid, "laid-out", G_CALLBACK(gtk_widget_queue_draw), self->strip,
                            G_CONNECT_SWAPPED);
    follow_cursor(self);
    follow_player(self);
    return self;
}
