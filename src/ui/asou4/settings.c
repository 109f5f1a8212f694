/* The unit's settings, which a show carries. Each change goes into the document at once. */
#include "ui/asou4/views.h"

#include "devices/asou4/program.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define FR_TYPE_ASOU4_SETTINGS (fr_asou4_settings_window_get_type())
G_DECLARE_FINAL_TYPE(FrAsou4SettingsWindow, fr_asou4_settings_window, FR, ASOU4_SETTINGS_WINDOW, AdwWindow)

typedef struct {
    GtkWidget *name, *type, *limit, *starts_on;
} OutputControls;

struct _FrAsou4SettingsWindow {
    AdwWindow parent;
    FrAsou4Session *session;
    OutputControls outputs[ASOU4_OUTPUTS];
    GtkWidget *sets_number, *number, *tempos[ASOU4_TEMPOS];
};

G_DEFINE_FINAL_TYPE(FrAsou4SettingsWindow, fr_asou4_settings_window, ADW_TYPE_WINDOW)

static guint8 byte_of(GtkWidget *spin)
{
    return (guint8)gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(spin));
}

static void read_output(const OutputControls *controls, FrAsou4Show *show, int index)
{
    g_free(show->names[index]);
    show->names[index] = g_strdup(gtk_editable_get_text(GTK_EDITABLE(controls->name)));
    show->settings.outputs[index] = (Asou4Output){
        .type = (guint8)gtk_drop_down_get_selected(GTK_DROP_DOWN(controls->type)),
        .limit = byte_of(controls->limit),
        .starts_on = (guint8)gtk_check_button_get_active(GTK_CHECK_BUTTON(controls->starts_on)),
    };
}

static void apply(FrAsou4SettingsWindow *self)
{
    FrAsou4Show *show = fr_asou4_session_show(self->session);

    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        read_output(&self->outputs[i], show, i);
    for (int i = 0; i < ASOU4_TEMPOS; i++)
        show->settings.tempos[i] = byte_of(self->tempos[i]);
    show->settings.number = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->sets_number))
                                ? byte_of(self->number)
                                : FR_ASOU4_OWN_NUMBER;
    fr_asou4_session_commit(self->session);
}

static GtkWidget *applying(FrAsou4SettingsWindow *self, GtkWidget *control, const char *signal)
{
    g_signal_connect_object(control, signal, G_CALLBACK(apply), self, G_CONNECT_SWAPPED);
    return control;
}

static GtkWidget *new_spin(FrAsou4SettingsWindow *self, int min, int max, int value)
{
    GtkWidget *spin = fr_asou4_spin_new(min, max, 1, 3);

    gtk_spin_button_set_value(GTK_SPIN_BUTTON(spin), value);
    return applying(self, spin, "value-changed");
}

static GtkWidget *new_check(FrAsou4SettingsWindow *self, const char *label, gboolean active)
{
    return applying(self, g_object_new(GTK_TYPE_CHECK_BUTTON, "label", label, "active", active, NULL),
                    "toggled");
}

static GtkWidget *new_card(GtkOrientation orientation, int spacing)
{
    return g_object_new(GTK_TYPE_BOX, "orientation", orientation, "spacing", spacing, "css-classes",
                        (const char *[]){"card", "padded", NULL}, NULL);
}

static char *name_for_output(const char *title, int index)
{
    /* Translators: a field's title, then the output that it belongs to */
    return g_strdup_printf(_("%s, output %d"), title, index + 1);
}

static void add_field(GtkWidget *card, const char *title, int index, GtkWidget *control)
{
    g_autofree char *name = name_for_output(title, index);
    gtk_box_append(GTK_BOX(card), fr_asou4_field_new(title, name, control));
}

static GtkWidget *new_name_row(FrAsou4SettingsWindow *self, const FrAsou4Show *show, int index)
{
    OutputControls *controls = &self->outputs[index];
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *swatch = fr_asou4_colour_button_new(self->session, index);
    g_autofree char *title = g_strdup_printf(_("Output %d"), index + 1);
    g_autofree char *name = name_for_output(_("Name"), index), *colour = name_for_output(_("Colour"), index);

    controls->name =
        g_object_new(GTK_TYPE_ENTRY, "text", show->names[index], "placeholder-text", title, "max-length",
                     FR_ASOU4_LONGEST_NAME, "width-chars", 8, "max-width-chars", 8, "hexpand", TRUE, NULL);
    fr_widget_set_name(controls->name, name);
    fr_widget_set_name(swatch, colour);
    gtk_box_append(GTK_BOX(row), applying(self, controls->name, "changed"));
    gtk_box_append(GTK_BOX(row), swatch);
    return row;
}

static GtkWidget *new_output_card(FrAsou4SettingsWindow *self, const FrAsou4Show *show, int index)
{
    const char *types[] = {_("0: relay"),  _("1: dimmed"), _("2: dimmed"),
                           _("3: dimmed"), _("4: dimmed"), NULL};
    const Asou4Output *output = &show->settings.outputs[index];
    OutputControls *controls = &self->outputs[index];
    GtkWidget *card = new_card(GTK_ORIENTATION_VERTICAL, 8);
    g_autofree char *name = name_for_output(_("On at power-on"), index);

    controls->type = gtk_drop_down_new_from_strings(types);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(controls->type), output->type);
    gtk_widget_set_tooltip_text(controls->type,
                                _("Choose 0 for a relay, a transformer or a power supply. Outputs of one "
                                  "type share its curve."));
    controls->limit = new_spin(self, 0, ASOU4_FULL, output->limit);
    controls->starts_on = new_check(self, _("On at power-on"), output->starts_on);
    fr_widget_set_name(controls->starts_on, name);
    gtk_box_append(GTK_BOX(card), new_name_row(self, show, index));
    gtk_box_append(GTK_BOX(card), fr_asou4_knee_new(self->session, index));
    add_field(card, _("Receiver type"), index, applying(self, controls->type, "notify::selected"));
    add_field(card, _("Limit"), index, controls->limit);
    gtk_box_append(GTK_BOX(card), controls->starts_on);
    return card;
}

static GtkWidget *new_unit_card(FrAsou4SettingsWindow *self, const Asou4Settings *settings)
{
    GtkWidget *card = new_card(GTK_ORIENTATION_VERTICAL, 10),
              *number = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *tempos = g_object_new(GTK_TYPE_BOX, "spacing", 6, "homogeneous", TRUE, NULL);

    for (int i = 0; i < ASOU4_TEMPOS; i++) {
        g_autofree char *title = g_strdup_printf(_("Tempo %d"), i + 1);

        self->tempos[i] = new_spin(self, 1, UINT8_MAX, settings->tempos[i]);
        gtk_box_append(GTK_BOX(tempos), fr_asou4_field_new(title, NULL, self->tempos[i]));
    }
    self->sets_number = new_check(self, _("Give the unit a number"), settings->number != FR_ASOU4_OWN_NUMBER);
    self->number = new_spin(self, 1, UINT8_MAX, settings->number);
    fr_widget_set_name(self->number, _("Unit number"));
    g_object_bind_property(self->sets_number, "active", self->number, "sensitive", G_BINDING_SYNC_CREATE);
    gtk_box_append(GTK_BOX(number), self->sets_number);
    gtk_box_append(GTK_BOX(number), self->number);
    gtk_box_append(GTK_BOX(number),
                   fr_paragraph_new(_("Otherwise each unit keeps the number that it has."), "dim-label"));
    gtk_box_append(GTK_BOX(card), tempos);
    gtk_box_append(GTK_BOX(card), number);
    return card;
}

static void fr_asou4_settings_window_finalize(GObject *object)
{
    g_object_unref(FR_ASOU4_SETTINGS_WINDOW(object)->session);
    G_OBJECT_CLASS(fr_asou4_settings_window_parent_class)->finalize(object);
}

static void fr_asou4_settings_window_class_init(FrAsou4SettingsWindowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_asou4_settings_window_finalize;
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close", NULL);
}

static void fr_asou4_settings_window_init(FrAsou4SettingsWindow *self)
{
}

void fr_asou4_settings_present(FrAsou4Session *session, GtkWidget *parent)
{
    FrAsou4SettingsWindow *self =
        g_object_new(FR_TYPE_ASOU4_SETTINGS, "title", _("Show Settings"), "modal", TRUE, "transient-for",
                     fr_widget_get_window(parent), "destroy-with-parent", TRUE, "resizable", FALSE, NULL);
    const FrAsou4Show *show = fr_asou4_session_show(session);
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0),
              *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
    GtkWidget *outputs = g_object_new(GTK_TYPE_BOX, "spacing", 12, "homogeneous", TRUE, NULL);

    self->session = g_object_ref(session);
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        gtk_box_append(GTK_BOX(outputs), new_output_card(self, show, i));
    gtk_widget_add_css_class(page, "padded");
    gtk_box_append(GTK_BOX(page), outputs);
    gtk_box_append(GTK_BOX(page), new_unit_card(self, &show->settings));
    gtk_box_append(GTK_BOX(content), adw_header_bar_new());
    gtk_box_append(GTK_BOX(content), page);
    adw_window_set_content(ADW_WINDOW(self), content);
    gtk_window_present(GTK_WINDOW(self));
}
