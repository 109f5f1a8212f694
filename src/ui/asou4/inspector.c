/* The strip under the timeline. Its fields come from the table of settings. */
#include "ui/asou4/views.h"

#include "ui/kit/editor-keys.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

#define FR_TYPE_ASOU4_INSPECTOR (fr_asou4_inspector_get_type())
G_DECLARE_FINAL_TYPE(FrAsou4Inspector, fr_asou4_inspector, FR, ASOU4_INSPECTOR, AdwBin)

struct _FrAsou4Inspector {
    AdwBin parent;
    FrAsou4Session *session;
    GtkWidget *title, *detail, *scene_fields, *block_fields;
    GtkWidget *name, *scene_length, *loops, *follows_tempo;
    GtkWidget *start, *length, *values[FR_ASOU4_SETTINGS];
    gboolean is_filling;
};

G_DEFINE_FINAL_TYPE(FrAsou4Inspector, fr_asou4_inspector, ADW_TYPE_BIN)

static int get_ticks(GtkWidget *spin)
{
    return (int)lround(gtk_spin_button_get_value(GTK_SPIN_BUTTON(spin)) * FR_ASOU4_TICKS_PER_SECOND);
}

static void set_ticks(GtkWidget *spin, int ticks)
{
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(spin), (double)ticks / FR_ASOU4_TICKS_PER_SECOND);
    gtk_editable_set_width_chars(GTK_EDITABLE(spin),
                                 MAX((int)strlen(gtk_editable_get_text(GTK_EDITABLE(spin))), 5));
}

static void show_scene(FrAsou4Inspector *self, const FrAsou4Scene *scene)
{
    guint cost = fr_asou4_session_scene_cost(self->session);
    g_autofree char *title = g_strdup_printf(_("Scene %u"), fr_asou4_session_scene_index(self->session) + 1);
    g_autofree char *detail = g_strdup_printf(ngettext("%u command", "%u commands", cost), cost);

    gtk_label_set_text(GTK_LABEL(self->title), title);
    gtk_label_set_text(GTK_LABEL(self->detail), detail);
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self->name)), scene->name))
        gtk_editable_set_text(GTK_EDITABLE(self->name), scene->name);
    set_ticks(self->scene_length, scene->length);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->loops), scene->loops);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->follows_tempo), scene->follows_tempo);
}

static void show_value(GtkWidget *control, FrAsou4SettingType type, int value)
{
    if (type == FR_ASOU4_FLAG)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(control), value);
    else if (type == FR_ASOU4_TIME)
        set_ticks(control, value);
    else
        gtk_spin_button_set_value(GTK_SPIN_BUTTON(control), value);
}

/* The settings that all the selected blocks have, a bit each. */
static guint shared_settings(const FrAsou4Scene *scene)
{
    guint shared = G_MAXUINT;

    for (guint i = 0; i < scene->blocks->len; i++)
        if (fr_asou4_scene_block(scene, i)->selected)
            shared &= fr_asou4_kinds[fr_asou4_scene_block(scene, i)->kind].settings;
    return shared;
}

static void show_blocks(FrAsou4Inspector *self, const FrAsou4Scene *scene, const FrAsou4Block *first)
{
    guint count = fr_asou4_selection_count(scene), shared = shared_settings(scene);
    FrAsou4Area bounds;

    fr_asou4_selection_bounds(scene, &bounds);

    g_autofree char *many = g_strdup_printf(ngettext("%u block", "%u blocks", count), count);
    g_autofree char *lanes =
        bounds.first_lane == bounds.last_lane
            ? fr_asou4_output_title(fr_asou4_session_show(self->session), first->lane)
            : g_strdup_printf(_("Outputs %d to %d"), bounds.first_lane + 1, bounds.last_lane + 1);

    gtk_label_set_text(GTK_LABEL(self->title), count == 1 ? _(fr_asou4_kinds[first->kind].title) : many);
    gtk_label_set_text(GTK_LABEL(self->detail), lanes);
    set_ticks(self->start, first->start);
    set_ticks(self->length, first->length);
    for (int i = 0; i < FR_ASOU4_SETTINGS; i++) {
        GtkWidget *control = self->values[i];

        gtk_widget_set_visible(GTK_IS_CHECK_BUTTON(control) ? control : gtk_widget_get_parent(control),
                               shared >> i & 1);
        show_value(control, fr_asou4_settings[i].type, first->values[i]);
    }
}

static void fill(FrAsou4Inspector *self)
{
    const FrAsou4Scene *scene = fr_asou4_session_scene(self->session);
    const FrAsou4Block *first = fr_asou4_selection_first(scene);

    self->is_filling = TRUE;
    gtk_widget_set_visible(self->scene_fields, first == NULL);
    gtk_widget_set_visible(self->block_fields, first != NULL);
    if (first)
        show_blocks(self, scene, first);
    else
        show_scene(self, scene);
    self->is_filling = FALSE;
}

static void change_scene(FrAsou4Inspector *self)
{
    FrAsou4Scene *scene = fr_asou4_session_scene(self->session);

    if (self->is_filling || fr_asou4_selection_first(scene))
        return;
    g_free(scene->name);
    scene->name = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->name)));
    scene->length = MAX(get_ticks(self->scene_length), fr_asou4_scene_extent(scene));
    scene->loops = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->loops));
    scene->follows_tempo = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->follows_tempo));
    fr_asou4_session_commit(self->session);
}

static void change_times(FrAsou4Inspector *self)
{
    FrAsou4Scene *scene = fr_asou4_session_scene(self->session);
    const FrAsou4Block *first = fr_asou4_selection_first(scene);

    if (self->is_filling || !first)
        return;

    int moved = get_ticks(self->start) - first->start, grown = get_ticks(self->length) - first->length;
    if (!fr_asou4_shift_selection(scene, (FrAsou4Shift){moved, moved + grown}))
        g_signal_emit_by_name(self->session, "refused", _("There is no room for these blocks"));
    fr_asou4_session_commit(self->session);
}

static void change_value(FrAsou4Inspector *self, GtkWidget *control)
{
    FrAsou4Setting setting = 0;

    if (self->is_filling)
        return;
    while (self->values[setting] != control)
        setting++;

    FrAsou4SettingType type = fr_asou4_settings[setting].type;
    int value = type == FR_ASOU4_FLAG   ? gtk_check_button_get_active(GTK_CHECK_BUTTON(control))
                : type == FR_ASOU4_TIME ? get_ticks(control)
                                        : gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(control));
    fr_asou4_set_selection(fr_asou4_session_scene(self->session), setting, value);
    fr_asou4_session_commit(self->session);
}

static GtkWidget *add_spin(FrAsou4Inspector *self, GtkWidget *box, const FrAsou4SettingInfo *info,
                           GCallback changed)
{
    gboolean is_time = info->type == FR_ASOU4_TIME;
    double unit = is_time ? FR_ASOU4_TICKS_PER_SECOND : 1;
    GtkWidget *spin = fr_asou4_spin_new(info->min / unit, info->max / unit, 1 / unit, is_time ? 5 : 3);
    /* Translators: the title of a field that holds seconds */
    g_autofree char *title = g_strdup_printf(is_time ? _("%s, s") : "%s", _(info->title));

    if (is_time)
        gtk_spin_button_set_increments(GTK_SPIN_BUTTON(spin), 0.05, 1);
    gtk_box_append(GTK_BOX(box), fr_asou4_field_new(title, NULL, spin));
    g_signal_connect_object(spin, "value-changed", changed, self, G_CONNECT_SWAPPED);
    return spin;
}

static GtkWidget *add_time(FrAsou4Inspector *self, GtkWidget *box, const char *title, int min,
                           GCallback changed)
{
    return add_spin(self, box, &(FrAsou4SettingInfo){NULL, title, FR_ASOU4_TIME, min, FR_ASOU4_MOST_TICKS},
                    changed);
}

static GtkWidget *add_check(FrAsou4Inspector *self, GtkWidget *box, const char *title, GCallback changed)
{
    GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", title, "valign", GTK_ALIGN_END,
                                    "margin-bottom", 3, NULL);

    gtk_box_append(GTK_BOX(box), check);
    g_signal_connect_object(check, "toggled", changed, self, G_CONNECT_SWAPPED);
    return check;
}

static void add_scene_fields(FrAsou4Inspector *self, GtkWidget *box)
{
    self->name = g_object_new(GTK_TYPE_ENTRY, "max-length", FR_ASOU4_LONGEST_NAME, "width-chars", 20, NULL);
    gtk_box_append(GTK_BOX(box), fr_asou4_field_new(_("Scene name"), NULL, self->name));
    g_signal_connect_object(self->name, "changed", G_CALLBACK(change_scene), self, G_CONNECT_SWAPPED);
    self->scene_length = add_time(self, box, N_("Scene length"), 1, G_CALLBACK(change_scene));
    self->loops = add_check(self, box, _("Repeat for ever"), G_CALLBACK(change_scene));
    self->follows_tempo = add_check(self, box, _("Follow the tempo switches"), G_CALLBACK(change_scene));
    gtk_widget_set_tooltip_text(self->loops, _("Otherwise the scene plays once and holds its last levels"));
    gtk_widget_set_tooltip_text(
        self->follows_tempo,
        _("Switches 2 to 4 then slow the scene down. Otherwise it always keeps the drawn times."));
}

static void add_block_fields(FrAsou4Inspector *self, GtkWidget *box)
{
    self->start = add_time(self, box, N_("Starts at"), 0, G_CALLBACK(change_times));
    self->length = add_time(self, box, N_("Length"), 1, G_CALLBACK(change_times));
    for (int i = 0; i < FR_ASOU4_SETTINGS; i++) {
        const FrAsou4SettingInfo *info = &fr_asou4_settings[i];
        self->values[i] = info->type == FR_ASOU4_FLAG
                              ? add_check(self, box, _(info->title), G_CALLBACK(change_value))
                              : add_spin(self, box, info, G_CALLBACK(change_value));
    }
}

static GtkWidget *add_label(GtkWidget *box, const char *css_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                    "width-request", 96, "max-width-chars", 1, NULL);

    gtk_widget_add_css_class(label, css_class);
    gtk_box_append(GTK_BOX(box), label);
    return label;
}

static void fr_asou4_inspector_finalize(GObject *object)
{
    g_object_unref(FR_ASOU4_INSPECTOR(object)->session);
    G_OBJECT_CLASS(fr_asou4_inspector_parent_class)->finalize(object);
}

static void fr_asou4_inspector_class_init(FrAsou4InspectorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_asou4_inspector_finalize;
}

static void fr_asou4_inspector_init(FrAsou4Inspector *self)
{
    GtkWidget *strip = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *heading =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign", GTK_ALIGN_CENTER, NULL);

    self->title = add_label(heading, "heading");
    self->detail = add_label(heading, "caption");
    self->scene_fields = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    self->block_fields = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    add_scene_fields(self, self->scene_fields);
    add_block_fields(self, self->block_fields);
    gtk_box_append(GTK_BOX(strip), heading);
    gtk_box_append(GTK_BOX(strip), self->scene_fields);
    gtk_box_append(GTK_BOX(strip), self->block_fields);
    gtk_widget_add_css_class(strip, "timeline-inspector");
    fr_widget_pass_editor_keys(GTK_WIDGET(self));
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "vscrollbar-policy",
                                                  GTK_POLICY_NEVER, "child", strip, NULL));
}

GtkWidget *fr_asou4_inspector_new(FrAsou4Session *session)
{
    FrAsou4Inspector *self = g_object_new(FR_TYPE_ASOU4_INSPECTOR, NULL);

    self->session = g_object_ref(session);
    g_signal_connect_object(session, "changed", G_CALLBACK(fill), self, G_CONNECT_SWAPPED);
    fill(self);
    return GTK_WIDGET(self);
}
