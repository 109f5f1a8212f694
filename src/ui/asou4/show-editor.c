/* The timeline's page: the stage, the tools, the lanes and the inspector. */
#include "ui/asou4/views.h"

#include "devices/asou4/device.h"
#include "ui/asou4/timeline.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define FR_TYPE_ASOU4_SHOW_EDITOR (fr_asou4_show_editor_get_type())
G_DECLARE_FINAL_TYPE(FrAsou4ShowEditor, fr_asou4_show_editor, FR, ASOU4_SHOW_EDITOR, GtkBox)

struct _FrAsou4ShowEditor {
    GtkBox parent;
    GtkWidget *stage, *scenes, *transport, *loop, *tools, *snap;
    GtkStringList *scene_names;
    FrStation *station;
    FrDocument *document;
    FrAsou4Session *session;
    FrPlayer *player;
    FrAsou4Timeline *timeline;
    GActionMap *actions;
    gboolean is_filling;
};

G_DEFINE_FINAL_TYPE(FrAsou4ShowEditor, fr_asou4_show_editor, GTK_TYPE_BOX)

static void list_scenes(FrAsou4ShowEditor *self, const GPtrArray *scenes)
{
    guint listed = g_list_model_get_n_items(G_LIST_MODEL(self->scene_names));

    self->is_filling = TRUE;
    for (guint i = 0; i < scenes->len; i++) {
        const FrAsou4Scene *scene = scenes->pdata[i];
        g_autofree char *name = fr_text_printable(scene->name, 24);
        g_autofree char *title =
            *name ? g_strdup_printf("%u. %s", i + 1, name) : g_strdup_printf(_("Scene %u"), i + 1);

        if (g_strcmp0(gtk_string_list_get_string(self->scene_names, i), title) != 0)
            gtk_string_list_splice(self->scene_names, i, i < listed, (const char *[]){title, NULL});
    }
    if (listed > scenes->len)
        gtk_string_list_splice(self->scene_names, scenes->len, listed - scenes->len, NULL);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->scenes), fr_asou4_session_scene_index(self->session));
    self->is_filling = FALSE;
}

static void follow_session(FrAsou4ShowEditor *self)
{
    const GPtrArray *scenes = fr_asou4_session_show(self->session)->scenes;

    list_scenes(self, scenes);
    fr_player_set_length(self->player, (gint64)fr_asou4_session_scene(self->session)->length * ASOU4_TICK_MS);
    fr_action_set_enabled(self->actions, "add-scene", scenes->len < ASOU4_START_POINTS);
    fr_action_set_enabled(self->actions, "duplicate-scene", scenes->len < ASOU4_START_POINTS);
    fr_action_set_enabled(self->actions, "move-scene-up", fr_asou4_session_scene_index(self->session) > 0);
    fr_action_set_enabled(self->actions, "delete-scene", scenes->len > 1);
}

static void follow_turn(FrAsou4ShowEditor *self)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->loop), fr_asou4_session_scene(self->session)->loops);
    fr_player_restart(self->player);
}

static void follow_check(FrAsou4ShowEditor *self)
{
    const FrAsou4Show *show = fr_asou4_session_show(self->session);
    gboolean is_sound = fr_diagnostics_error_count(fr_document_get_diagnostics(self->document)) == 0;
    GHashTable *labels = g_hash_table_new_full(NULL, NULL, NULL, g_free);

    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        if (*show->names[i])
            g_hash_table_insert(labels, GUINT_TO_POINTER(FR_SIGNAL(FR_ASOU4_OUT, i + 1)),
                                g_strdup(show->names[i]));
    fr_station_suggest_labels(self->station, labels);
    fr_action_set_enabled(self->actions, "open-listing", is_sound);
    fr_action_set_enabled(self->actions, "export", is_sound);
}

static void say(FrAsou4ShowEditor *self, const char *text)
{
    fr_station_say(self->station, "%s", text);
}

static void start_scene(const FrProgram *program, FrSim *sim, gpointer session)
{
    fr_asou4_simulate_from(program, sim, fr_asou4_session_scene_index(session) + 1);
}

static void choose_scene(FrAsou4ShowEditor *self)
{
    if (!self->is_filling)
        fr_asou4_session_turn_to(self->session, gtk_drop_down_get_selected(GTK_DROP_DOWN(self->scenes)));
}

static void choose_looping(FrAsou4ShowEditor *self)
{
    fr_player_set_loops(self->player, gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->loop)));
}

static void choose_snap(FrAsou4ShowEditor *self)
{
    static const int ticks[] = {0, 1, 5, 10, 25, 50, 100};

    if (self->timeline)
        fr_asou4_timeline_set_snap(self->timeline,
                                   ticks[gtk_drop_down_get_selected(GTK_DROP_DOWN(self->snap))]);
}

/* At the end, so that the other scenes keep their start points. */
static void append_scene(FrAsou4Session *session, FrAsou4Scene *scene)
{
    g_ptr_array_add(fr_asou4_session_show(session)->scenes, scene);
    fr_asou4_session_commit(session);
    fr_asou4_session_turn_to(session, G_MAXUINT);
}

static void add_scene(GSimpleAction *action, GVariant *parameter, gpointer editor)
{
    append_scene(FR_ASOU4_SHOW_EDITOR(editor)->session, fr_asou4_scene_new(""));
}

static void duplicate_scene(GSimpleAction *action, GVariant *parameter, gpointer editor)
{
    FrAsou4Session *session = FR_ASOU4_SHOW_EDITOR(editor)->session;
    append_scene(session, fr_asou4_scene_copy(fr_asou4_session_scene(session)));
}

static void move_scene_up(GSimpleAction *action, GVariant *parameter, gpointer editor)
{
    FrAsou4Session *session = FR_ASOU4_SHOW_EDITOR(editor)->session;
    GPtrArray *scenes = fr_asou4_session_show(session)->scenes;
    guint index = fr_asou4_session_scene_index(session);

    g_ptr_array_insert(scenes, (int)index - 1, g_ptr_array_steal_index(scenes, index));
    fr_asou4_session_commit(session);
    fr_asou4_session_turn_to(session, index - 1);
}

static void delete_scene(GSimpleAction *action, GVariant *parameter, gpointer editor)
{
    FrAsou4Session *session = FR_ASOU4_SHOW_EDITOR(editor)->session;
    guint index = fr_asou4_session_scene_index(session);

    g_ptr_array_remove_index(fr_asou4_session_show(session)->scenes, index);
    fr_asou4_session_turn_to(session, index);
    fr_asou4_session_commit(session);
}

static void open_settings(GSimpleAction *action, GVariant *parameter, gpointer editor)
{
    fr_asou4_settings_present(FR_ASOU4_SHOW_EDITOR(editor)->session, editor);
}

static void load_listing(GtkWidget *editor, gpointer listing)
{
    FrAsou4ShowEditor *self = FR_ASOU4_SHOW_EDITOR(editor);
    g_autoptr(GError) error = NULL;

    if (fr_document_load_program(listing, fr_document_get_program(self->document),
                                 fr_document_get_name(self->document), &error))
        g_signal_emit_by_name(self->station, "view-wanted", fr_asou4_listing_kind.title);
    else
        say(self, error->message);
}

static void open_listing(GSimpleAction *action, GVariant *parameter, gpointer editor)
{
    FrDocument *listing =
        fr_station_get_document(FR_ASOU4_SHOW_EDITOR(editor)->station, &fr_asou4_listing_kind);

    if (fr_document_is_modified(listing))
        fr_dialog_confirm(editor, _("Replace the Listing?"), _("The listing has changes that are not saved."),
                          _("Replace"), load_listing, listing, NULL);
    else
        load_listing(editor, listing);
}

static void export_listing(GSimpleAction *action, GVariant *parameter, gpointer editor)
{
    fr_asou4_export_for_maker(FR_ASOU4_SHOW_EDITOR(editor)->station, &fr_asou4_show_kind, editor);
}

static void show_keys(GSimpleAction *action, GVariant *parameter, gpointer editor)
{
    static const char *const keys[][2] = {
        {N_("Space"), N_("Play or pause")},
        {N_("0 to 8"), N_("Choose a tool")},
        {N_("Enter"), N_("Add a block at the playhead")},
        {N_("Arrows"), N_("Move the selection or, with none, the playhead and the marked lane")},
        {N_("Shift+arrows"), N_("Resize the selection")},
        {N_("Ctrl+arrows"), N_("Select the next or the previous block; with Shift, add it")},
        {N_("Ctrl+X, C, V, D"), N_("Cut, copy, paste at the playhead, duplicate")},
        {N_("Escape"), N_("Cancel a drag, or select nothing")},
        {N_("+, − and F, or Ctrl+wheel"), N_("Zoom in, out and to fit")},
    };
    g_autoptr(FrFacts) facts = fr_facts_new();

    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        fr_facts_add(facts, "", _(keys[i][0]), _(keys[i][1]), NULL);
    fr_dialog_show_facts(editor, _("Timeline Keys"), facts);
}

static void add_tool(FrAsou4ShowEditor *self, const char *id, const char *title, int key)
{
    g_autofree char *icon = g_strdup_printf("ferrule-%s-tool-symbolic", id);
    g_autofree char *tooltip = g_strdup_printf(_("%s (key %d)"), title, key);
    GtkWidget *content = g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name", icon, "label", title, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", content, "has-frame", FALSE,
                                     "tooltip-text", tooltip, "focus-on-click", FALSE, NULL);

    if (key == 1 + FR_ASOU4_ON || key == 1 + FR_ASOU4_CHASE)
        gtk_box_append(GTK_BOX(self->tools),
                       g_object_new(GTK_TYPE_SEPARATOR, "orientation", GTK_ORIENTATION_VERTICAL,
                                    "margin-start", 3, "margin-end", 3, "margin-top", 6, "margin-bottom", 6,
                                    NULL));
    gtk_widget_add_css_class(button, "tool");
    fr_widget_set_name(button, title);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", id);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "timeline.tool");
    gtk_box_append(GTK_BOX(self->tools), button);
}

static void add_parts(FrAsou4ShowEditor *self)
{
    GtkWidget *lamps = fr_asou4_stage_new(self->player, self->session);

    gtk_widget_set_hexpand(lamps, TRUE);
    gtk_box_prepend(GTK_BOX(self->stage), lamps);
    gtk_box_prepend(GTK_BOX(self->transport), GTK_WIDGET(self->player));
    add_tool(self, "select", _("Select"), 0);
    for (int kind = 0; kind < FR_ASOU4_KINDS; kind++)
        add_tool(self, fr_asou4_kinds[kind].id, _(fr_asou4_kinds[kind].title), kind + 1);

    self->timeline = fr_asou4_timeline_new(self->session, self->player);
    GtkWidget *bar =
        gtk_scrollbar_new(GTK_ORIENTATION_HORIZONTAL, fr_asou4_timeline_get_adjustment(self->timeline));
    fr_widget_set_name(bar, _("Time in View"));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "timeline",
                                   fr_asou4_timeline_get_actions(self->timeline));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->timeline));
    gtk_box_append(GTK_BOX(self), bar);
    gtk_box_append(GTK_BOX(self), fr_asou4_inspector_new(self->session));
}

static void fr_asou4_show_editor_dispose(GObject *object)
{
    FrAsou4ShowEditor *self = FR_ASOU4_SHOW_EDITOR(object);

    self->is_filling = TRUE;
    self->timeline = NULL;
    gtk_widget_dispose_template(GTK_WIDGET(self), FR_TYPE_ASOU4_SHOW_EDITOR);
    G_OBJECT_CLASS(fr_asou4_show_editor_parent_class)->dispose(object);
    g_clear_object(&self->session);
    g_clear_object(&self->station);
}

static void fr_asou4_show_editor_class_init(FrAsou4ShowEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_asou4_show_editor_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("asou4/show-editor.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrAsou4ShowEditor, stage);
    gtk_widget_class_bind_template_child(widget_class, FrAsou4ShowEditor, scenes);
    gtk_widget_class_bind_template_child(widget_class, FrAsou4ShowEditor, scene_names);
    gtk_widget_class_bind_template_child(widget_class, FrAsou4ShowEditor, transport);
    gtk_widget_class_bind_template_child(widget_class, FrAsou4ShowEditor, loop);
    gtk_widget_class_bind_template_child(widget_class, FrAsou4ShowEditor, tools);
    gtk_widget_class_bind_template_child(widget_class, FrAsou4ShowEditor, snap);
    gtk_widget_class_bind_template_callback(widget_class, choose_scene);
    gtk_widget_class_bind_template_callback(widget_class, choose_looping);
    gtk_widget_class_bind_template_callback(widget_class, choose_snap);
}

static void fr_asou4_show_editor_init(FrAsou4ShowEditor *self)
{
    static const GActionEntry entries[] = {
        {"add-scene", add_scene},         {"duplicate-scene", duplicate_scene},
        {"move-scene-up", move_scene_up}, {"delete-scene", delete_scene},
        {"settings", open_settings},      {"open-listing", open_listing},
        {"export", export_listing},       {"keys", show_keys},
    };

    self->is_filling = TRUE;
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
    fr_widget_set_name(self->scenes, _("Scene"));
    fr_widget_set_name(self->snap, _("Snapping"));
    self->actions = fr_widget_add_actions(GTK_WIDGET(self), "show", entries, G_N_ELEMENTS(entries));
}

GtkWidget *fr_asou4_show_editor_new(FrStation *station, FrDocument *document)
{
    FrAsou4ShowEditor *self = g_object_new(FR_TYPE_ASOU4_SHOW_EDITOR, NULL);

    self->station = g_object_ref(station);
    self->document = document;
    self->session = fr_asou4_session_new(document);
    self->player = FR_PLAYER(fr_player_new(document));
    fr_player_set_prepare(self->player, start_scene, self->session);
    add_parts(self);
    g_signal_connect_object(self->session, "changed", G_CALLBACK(follow_session), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "turned", G_CALLBACK(follow_turn), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "refused", G_CALLBACK(say), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "checked", G_CALLBACK(follow_check), self, G_CONNECT_SWAPPED);
    follow_session(self);
    follow_turn(self);
    follow_check(self);
    return GTK_WIDGET(self);
}
