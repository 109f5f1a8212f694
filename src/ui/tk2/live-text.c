/* Each signal has a tag of its own, so a change of value recolours it without walking the text. Only
 * the lines around those in view are tagged, which keeps typing in a long program quick. */
#include "ui/tk2/tk2-ui.h"

#include "ui/kit/paint.h"

enum {
    SPARE_LINES = 30,
    TALLEST_VIEW_LINES = 120
};

typedef struct {
    GtkTextTag *tag;
    int value;
} Tagged;

struct FrTk2LiveText {
    GtkTextBuffer *buffer;
    GHashTable *signals; /* FrSignal to Tagged */
    GArray *mentions;
    int top_line;
};

FrTk2LiveText *fr_tk2_live_text_new(GtkTextBuffer *buffer)
{
    FrTk2LiveText *self = g_new0(FrTk2LiveText, 1);

    *self = (FrTk2LiveText){g_object_ref(buffer), g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    return self;
}

static void drop_tag(gpointer signal, gpointer tagged, gpointer buffer)
{
    gtk_text_tag_table_remove(gtk_text_buffer_get_tag_table(buffer), ((Tagged *)tagged)->tag);
}

void fr_tk2_live_text_free(FrTk2LiveText *self)
{
    g_hash_table_foreach(self->signals, drop_tag, self->buffer);
    g_hash_table_unref(self->signals);
    g_clear_pointer(&self->mentions, g_array_unref);
    g_object_unref(self->buffer);
    g_free(self);
}

static GtkTextTag *tag_of(FrTk2LiveText *self, FrSignal signal)
{
    Tagged *tagged = g_hash_table_lookup(self->signals, GUINT_TO_POINTER(signal));

    if (!tagged) {
        tagged = g_new(Tagged, 1);
        *tagged = (Tagged){gtk_text_buffer_create_tag(self->buffer, NULL, NULL), FR_TK2_UNKNOWN};
        g_hash_table_insert(self->signals, GUINT_TO_POINTER(signal), tagged);
    }
    return tagged->tag;
}

static void lift_tag(gpointer signal, gpointer tagged, gpointer buffer)
{
    GtkTextIter start, end;

    gtk_text_buffer_get_bounds(buffer, &start, &end);
    gtk_text_buffer_remove_tag(buffer, ((Tagged *)tagged)->tag, &start, &end);
}

static void apply_tags(FrTk2LiveText *self)
{
    g_hash_table_foreach(self->signals, lift_tag, self->buffer);
    for (guint i = 0; i < self->mentions->len; i++) {
        const FrTk2Mention *mention = &g_array_index(self->mentions, FrTk2Mention, i);
        int below_top = (int)mention->line - self->top_line;
        GtkTextIter start, end;

        if (below_top < -SPARE_LINES || below_top > TALLEST_VIEW_LINES + SPARE_LINES)
            continue;
        gtk_text_buffer_get_iter_at_line_offset(self->buffer, &start, (int)mention->line - 1,
                                                (int)mention->column - 1);
        end = start;
        gtk_text_iter_forward_chars(&end, (int)mention->width);
        gtk_text_buffer_apply_tag(self->buffer, tag_of(self, mention->signal), &start, &end);
    }
}

void fr_tk2_live_text_set_outline(FrTk2LiveText *self, const FrTk2Outline *outline)
{
    g_clear_pointer(&self->mentions, g_array_unref);
    self->mentions = g_array_ref(outline->mentions);
    apply_tags(self);
}

void fr_tk2_live_text_set_top_line(FrTk2LiveText *self, int line)
{
    if (ABS(line - self->top_line) < SPARE_LINES)
        return;
    self->top_line = line;
    apply_tags(self);
}

void fr_tk2_live_text_show(FrTk2LiveText *self, FrTk2ValueFunc value_of, gpointer data)
{
    const GdkRGBA on = FR_LAMP_GREEN, ink = FR_RGB(0x000000), off = {0.5F, 0.5F, 0.5F, 0.16F};
    GtkTextTagTable *table = gtk_text_buffer_get_tag_table(self->buffer);
    GHashTableIter iter;
    gpointer signal, entry;

    g_hash_table_iter_init(&iter, self->signals);
    while (g_hash_table_iter_next(&iter, &signal, &entry)) {
        Tagged *tagged = entry;
        int value = value_of(GPOINTER_TO_UINT(signal), data);

        if (value == tagged->value)
            continue;
        tagged->value = value;
        gtk_text_tag_set_priority(tagged->tag, gtk_text_tag_table_get_size(table) - 1);
        g_object_set(tagged->tag, "background-rgba",
                     value == 1   ? &on
                     : value == 0 ? &off
                                  : NULL,
                     "foreground-rgba", value == 1 ? &ink : NULL, NULL);
    }
}
