#include "ui/asou4/session.h"

#include "devices/asou4/program.h"

#include <glib/gi18n.h>

struct _FrAsou4Session {
    GObject parent;
    FrDocument *document;
    FrAsou4Show *show;
    guint index;
    guint costs[ASOU4_START_POINTS];
};

G_DEFINE_FINAL_TYPE(FrAsou4Session, fr_asou4_session, G_TYPE_OBJECT)

FrAsou4Show *fr_asou4_session_show(FrAsou4Session *self)
{
    return self->show;
}

FrAsou4Scene *fr_asou4_session_scene(FrAsou4Session *self)
{
    return self->show->scenes->pdata[self->index];
}

guint fr_asou4_session_scene_index(FrAsou4Session *self)
{
    return self->index;
}

guint fr_asou4_session_scene_cost(FrAsou4Session *self)
{
    return self->costs[self->index];
}

void fr_asou4_session_touch(FrAsou4Session *self)
{
    g_signal_emit_by_name(self, "changed");
}

void fr_asou4_session_turn_to(FrAsou4Session *self, guint index)
{
    self->index = MIN(index, self->show->scenes->len - 1);
    fr_asou4_select_all(fr_asou4_session_scene(self), FALSE);
    fr_asou4_session_touch(self);
    g_signal_emit_by_name(self, "turned");
}

/* A block stays selected if one still starts where it did. Both scenes are in order. */
static void carry_selection(const FrAsou4Scene *from, FrAsou4Scene *to)
{
    for (guint i = 0, j = 0; i < from->blocks->len && j < to->blocks->len;) {
        const FrAsou4Block *old = fr_asou4_scene_block(from, i);
        FrAsou4Block *new = fr_asou4_scene_block(to, j);
        int order = old->start != new->start ? old->start - new->start : old->lane - new->lane;

        new->selected = order == 0 && old->selected;
        i += order <= 0;
        j += order >= 0;
    }
}

/* While the text cannot be read the editor is hidden, and the last good show is kept. */
void fr_asou4_session_revert(FrAsou4Session *self)
{
    const FrProgram *program = fr_document_get_program(self->document);
    if (!program)
        return;

    const FrAsou4Program *compiled = program->data;
    g_autoptr(FrAsou4Show) old = self->show;

    self->show = fr_asou4_show_copy(compiled->show);
    memcpy(self->costs, compiled->scene_commands, sizeof self->costs);
    if (self->index >= self->show->scenes->len) {
        fr_asou4_session_turn_to(self, self->index);
        return;
    }
    carry_selection(old->scenes->pdata[self->index], fr_asou4_session_scene(self));
    fr_asou4_session_touch(self);
}

static gboolean is_unchanged(FrAsou4Session *self, GBytes *bytes)
{
    const FrProgram *program = fr_document_get_program(self->document);
    g_autoptr(GBytes) held =
        program ? fr_asou4_show_write(((const FrAsou4Program *)program->data)->show, NULL) : NULL;

    return held && g_bytes_equal(held, bytes);
}

void fr_asou4_session_commit(FrAsou4Session *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = fr_asou4_show_write(self->show, &error);

    if (!bytes)
        g_signal_emit_by_name(self, "refused", error->message);
    if (!bytes || is_unchanged(self, bytes)) {
        fr_asou4_session_revert(self);
        return;
    }

    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    fr_document_replace_text(self->document, text);
}

/* What is undone must be seen, so this turns to the first scene that it changed. */
static void follow_undo(FrAsou4Session *self)
{
    g_autoptr(FrAsou4Show) old = fr_asou4_show_copy(self->show);
    guint index = 0;

    fr_asou4_session_revert(self);
    while (index < MIN(old->scenes->len, self->show->scenes->len) &&
           fr_asou4_scene_equal(old->scenes->pdata[index], self->show->scenes->pdata[index]))
        index++;
    if (index < self->show->scenes->len && index != self->index)
        fr_asou4_session_turn_to(self, index);
}

static void follow_load(FrAsou4Session *self)
{
    fr_asou4_session_revert(self);
    fr_asou4_session_turn_to(self, 0);
}

/* A problem's line is that of a scene or of one of its blocks. */
static void reveal(FrAsou4Session *self, const FrPlace *place)
{
    guint index = 0;

    while (index + 1 < self->show->scenes->len &&
           ((const FrAsou4Scene *)self->show->scenes->pdata[index + 1])->line <= place->line)
        index++;
    fr_asou4_session_turn_to(self, index);

    const FrAsou4Scene *scene = fr_asou4_session_scene(self);
    for (guint i = 0; i < scene->blocks->len; i++)
        fr_asou4_scene_block(scene, i)->selected = fr_asou4_scene_block(scene, i)->line == place->line;
    fr_asou4_session_touch(self);
}

char *fr_asou4_output_title(const FrAsou4Show *show, int output)
{
    return *show->names[output] ? g_strdup(show->names[output]) : g_strdup_printf(_("Output %d"), output + 1);
}

static void fr_asou4_session_finalize(GObject *object)
{
    FrAsou4Session *self = FR_ASOU4_SESSION(object);

    fr_asou4_show_free(self->show);
    g_object_unref(self->document);
    G_OBJECT_CLASS(fr_asou4_session_parent_class)->finalize(object);
}

static void fr_asou4_session_class_init(FrAsou4SessionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_asou4_session_finalize;
    g_signal_new("changed", FR_TYPE_ASOU4_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("turned", FR_TYPE_ASOU4_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("refused", FR_TYPE_ASOU4_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void fr_asou4_session_init(FrAsou4Session *self)
{
    self->show = fr_asou4_show_new();
    g_ptr_array_add(self->show->scenes, fr_asou4_scene_new(""));
}

FrAsou4Session *fr_asou4_session_new(FrDocument *document)
{
    FrAsou4Session *self = g_object_new(FR_TYPE_ASOU4_SESSION, NULL);

    self->document = g_object_ref(document);
    fr_asou4_session_revert(self);
    g_signal_connect_object(document, "checked", G_CALLBACK(fr_asou4_session_revert), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "loaded", G_CALLBACK(follow_load), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "reveal", G_CALLBACK(reveal), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(fr_document_get_buffer(document), "undo", G_CALLBACK(follow_undo), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_object(fr_document_get_buffer(document), "redo", G_CALLBACK(follow_undo), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    return self;
}
