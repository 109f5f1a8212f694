/* Leaving the window, or removing a unit, without losing unsaved work. */
#include "ui/shell/window-private.h"

#include "ui/editor/file-commands.h"

typedef struct {
    GPtrArray *documents;
    guint next;
    FrStation *leaving; /* NULL when the whole window is */
} Round;

static void clear_round(gpointer data)
{
    g_ptr_array_unref(((Round *)data)->documents);
}

static void release_round(gpointer round)
{
    g_rc_box_release_full(round, clear_round);
}

static void drop_station(FrWindow *self, FrStation *station)
{
    GtkStack *pages = GTK_STACK(self->pages);

    gtk_stack_set_visible_child_name(pages, "empty");
    gtk_stack_remove(pages, gtk_stack_get_child_by_name(pages, fr_station_get_setting(station, "id")));
    self->current = NULL;
    fr_station_list_remove(self->stations, station);
    fr_window_select(self, NULL);
}

/* Not from within the last dialog's answer: GTK cannot free a dialog after its parent. */
static void close_window(gpointer data)
{
    g_autoptr(GtkWindow) window = data;
    gtk_window_close(window);
}

/* Drafts go only once every question has been answered, since a later one may be cancelled. */
static void ask_next(GtkWidget *window, gpointer data)
{
    Round *round = data;

    if (round->next < round->documents->len) {
        fr_document_settle(round->documents->pdata[round->next++], window, ask_next, g_rc_box_acquire(round),
                           release_round);
        return;
    }
    for (guint i = 0; i < round->documents->len; i++)
        fr_document_discard(round->documents->pdata[i]);
    if (round->leaving) {
        drop_station(FR_WINDOW(window), round->leaving);
    } else {
        FR_WINDOW(window)->may_close = TRUE;
        g_idle_add_once(close_window, g_object_ref(window));
    }
}

static void start_round(FrWindow *self, GPtrArray *documents, FrStation *leaving)
{
    Round *round = g_rc_box_new(Round);

    *round = (Round){g_ptr_array_ref(documents), 0, leaving};
    ask_next(GTK_WIDGET(self), round);
    release_round(round);
}

void fr_window_remove_station(FrWindow *self, FrStation *station)
{
    g_autoptr(GPtrArray) unsaved = fr_station_dup_unsaved(station);
    start_round(self, unsaved, station);
}

gboolean fr_window_ask_to_close(FrWindow *self)
{
    GListModel *stations = fr_station_list_get_model(self->stations);
    g_autoptr(GPtrArray) unsaved = g_ptr_array_new();

    for (guint i = 0; i < g_list_model_get_n_items(stations); i++) {
        g_autoptr(FrStation) station = g_list_model_get_item(stations, i);
        g_ptr_array_extend_and_steal(unsaved, fr_station_dup_unsaved(station));
    }
    if (unsaved->len > 0)
        start_round(self, unsaved, NULL);
    return unsaved->len > 0;
}
