#include "ui/kit/lazy.h"

typedef struct {
    FrLazyFunc func;
    FrStation *station;
    gconstpointer data;
} Recipe;

GtkWidget *fr_lazy_get_child(GtkWidget *lazy)
{
    g_autofree Recipe *recipe = g_object_steal_data(G_OBJECT(lazy), "recipe");

    if (recipe)
        adw_bin_set_child(ADW_BIN(lazy), recipe->func(recipe->station, recipe->data));
    return adw_bin_get_child(ADW_BIN(lazy));
}

static void show_child(GtkWidget *lazy)
{
    gtk_widget_set_visible(fr_lazy_get_child(lazy), TRUE);
}

/* GTK 4.8 lets a screen reader wander into the pages that a stack is not showing. */
static void hide_child(GtkWidget *lazy)
{
    if (!gtk_widget_get_child_visible(lazy))
        gtk_widget_set_visible(adw_bin_get_child(ADW_BIN(lazy)), FALSE);
}

GtkWidget *fr_lazy_new(FrLazyFunc func, FrStation *station, gconstpointer data)
{
    GtkWidget *bin = adw_bin_new();

    g_object_set_data_full(G_OBJECT(bin), "recipe", g_memdup2(&(Recipe){func, station, data}, sizeof(Recipe)),
                           g_free);
    g_signal_connect_after(bin, "map", G_CALLBACK(show_child), NULL);
    g_signal_connect_after(bin, "unmap", G_CALLBACK(hide_child), NULL);
    return bin;
}
