/* Leaving the window, or removing a unit, without losing unsaved work. */
#include "ui/shell/window-private.h"

#include "ui/editor/file-commands.h"
#include "ui/kit/widgets.h"

typedef struct {
    GPtrArray *documents, *owners; /* each document, and its station */
    guint next;
    FrStation *leaving; /* NULL when the whole window is */
} Round;

static void clear_round(gpointer data)
{
    g_ptr_array_unref(((Round *)data)->documents);
    g_ptr_array_unref(((Round *)data)->owners);
}

static void release_round(gpointer round)
{
    g_rc_box_release_full(round, clear_round);
}

static void drop_station(FrWindow *self, FrStation *station)
{
    GtkStack *pages = GTK_STACK(self->pages);

    fr_stack_show_only(pages, "empty");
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
        FrStation *owner = round->owners->pdata[round->next];
        FrDocument *document = round->documents->pdata[round->next++];

        /* Two units may each have an “Untitled”. */
        fr_window_select(FR_WINDOW(window), owner);
        fr_page_show_editor(fr_window_get_page(FR_WINDOW(window), owner), fr_document_get_kind(document));
        fr_document_settle(document, window, ask_next, g_rc_box_acquire(round), release_round);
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

static Round *new_round(FrStation *leaving)
{
    Round *round = g_rc_box_new(Round);

    *round = (Round){g_ptr_array_new(), g_ptr_array_new(), 0, leaving};
    return round;
}

static void add_unsaved(Round *round, FrStation *station)
{
    g_ptr_array_extend_and_steal(round->documents, fr_station_dup_unsaved(station));
    while (round->owners->len < round->documents->len)
        g_ptr_array_add(round->owners, station);
}

void fr_window_remove_station(FrWindow *self, FrStation *station)
{
    Round *round = new_round(station);

    /* A view that has not been shown since a crash may have a draft. */
    for (const FrProgramKind *const *kind = fr_station_get_device(station)->kinds; *kind; kind++)
        fr_station_get_document(station, *kind);
    add_unsaved(round, station);
    ask_next(GTK_WIDGET(self), round);
    release_round(round);
}

gboolean fr_window_ask_to_close(FrWindow *self)
{
    GListModel *stations = fr_station_list_get_model(self->stations);
    Round *round = new_round(NULL);

    for (guint i = 0; i < g_list_model_get_n_items(stations); i++) {
        g_autoptr(FrStation) station = g_list_model_get_item(stations, i);
        add_unsaved(round, station);
    }

    gboolean asks = round->documents->len > 0;
    if (asks)
        ask_next(GTK_WIDGET(self), round);
    release_round(round);
    return asks;
}
