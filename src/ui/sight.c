#include "ui/sight.h"

/* A look at another unit's page must not break this one's chart. */
enum {
    BEHIND_ANOTHER_PAGE_S = 30,
    WINDOW_HIDDEN_S = 2
};

typedef struct {
    FrConnection *connection;
    guint timer, wait_s; /* `wait_s` is 0 while the page is in sight */
} Sight;

static const char key[] = "fr-sight";

/* X11 says that a window is minimized. Wayland says only that it is suspended, to GTK 4.12 and later. */
static gboolean is_hidden(GtkNative *window)
{
    GdkSurface *surface = window ? gtk_native_get_surface(window) : NULL;
    gboolean suspended = FALSE;

    if (!surface)
        return FALSE;
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(window), "suspended"))
        g_object_get(window, "suspended", &suspended, NULL);
    return suspended || (gdk_toplevel_get_state(GDK_TOPLEVEL(surface)) & GDK_TOPLEVEL_STATE_MINIMIZED);
}

static gboolean lose_sight(gpointer data)
{
    Sight *sight = data;

    sight->timer = 0;
    fr_connection_set_seen(sight->connection, FALSE);
    return G_SOURCE_REMOVE;
}

static void look(GtkWidget *page)
{
    Sight *sight = g_object_get_data(G_OBJECT(page), key);
    guint wait_s = is_hidden(gtk_widget_get_native(page)) ? WINDOW_HIDDEN_S
                   : gtk_widget_get_mapped(page)          ? 0
                                                          : BEHIND_ANOTHER_PAGE_S;

    if (wait_s == sight->wait_s)
        return;
    sight->wait_s = wait_s;
    g_clear_handle_id(&sight->timer, g_source_remove);
    if (wait_s > 0)
        sight->timer = g_timeout_add_seconds(wait_s, lose_sight, sight);
    else
        fr_connection_set_seen(sight->connection, TRUE);
}

static void follow_window(GtkWidget *page)
{
    g_signal_connect_object(gtk_native_get_surface(gtk_widget_get_native(page)), "notify::state",
                            G_CALLBACK(look), page, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void free_sight(gpointer data)
{
    g_autofree Sight *sight = data;

    g_clear_handle_id(&sight->timer, g_source_remove);
    g_object_unref(sight->connection);
}

void fr_sight_follow(GtkWidget *page, FrConnection *connection)
{
    Sight *sight = g_new0(Sight, 1);

    sight->connection = g_object_ref(connection);
    g_object_set_data_full(G_OBJECT(page), key, sight, free_sight);
    g_signal_connect(page, "realize", G_CALLBACK(follow_window), NULL);
    g_signal_connect_after(page, "map", G_CALLBACK(look), NULL);
    g_signal_connect_after(page, "unmap", G_CALLBACK(look), NULL);
}
