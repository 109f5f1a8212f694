#include "ui/shell/station-list.h"

#include "devices/registry.h"
#include "ui/connecting.h"

enum {
    SAVE_DELAY_MS = 300
};

struct FrStationList {
    GSettings *settings;
    GListStore *store;
    GPtrArray *foreign; /* units of devices that another release has: kept as they were saved */
    guint save_timer;
};

static guint count_of(const FrStationList *list)
{
    return g_list_model_get_n_items(G_LIST_MODEL(list->store));
}

static FrStation *station_at(const FrStationList *list, guint index)
{
    g_autoptr(FrStation) station = g_list_model_get_item(G_LIST_MODEL(list->store), index);
    return station;
}

static void save(gpointer data)
{
    FrStationList *list = data;
    GVariantBuilder units;

    list->save_timer = 0;
    g_variant_builder_init(&units, G_VARIANT_TYPE("aa{ss}"));
    for (guint i = 0; i < count_of(list); i++)
        g_variant_builder_add_value(&units, fr_station_save(station_at(list, i)));
    for (guint i = 0; i < list->foreign->len; i++)
        g_variant_builder_add_value(&units, list->foreign->pdata[i]);
    g_settings_set_value(list->settings, "units", g_variant_builder_end(&units));
}

static void save_soon(FrStationList *list)
{
    if (!list->save_timer)
        list->save_timer = g_timeout_add_once(SAVE_DELAY_MS, save, list);
}

static FrStation *append(FrStationList *list, FrStation *taken)
{
    g_autoptr(FrStation) station = taken;

    g_signal_connect_swapped(station, "setting-changed", G_CALLBACK(save_soon), list);
    g_list_store_append(list->store, station);
    return station;
}

static gboolean is_name_taken(const FrStationList *list, const char *name)
{
    for (guint i = 0; i < count_of(list); i++)
        if (g_str_equal(fr_station_get_name(station_at(list, i)), name))
            return TRUE;
    return FALSE;
}

FrStation *fr_station_list_add(FrStationList *list, const FrDevice *device)
{
    FrStation *station = fr_station_new(device, NULL);

    for (guint number = 2; is_name_taken(list, fr_station_get_name(station)); number++) {
        g_autofree char *name = g_strdup_printf("%s (%u)", device->name, number);
        fr_station_set_name(station, name);
    }
    save_soon(list);
    return append(list, station);
}

void fr_station_list_remove(FrStationList *list, FrStation *station)
{
    guint index;

    fr_connection_close(fr_station_get_connection(station));
    g_signal_handlers_disconnect_by_data(station, list);
    if (g_list_store_find(list->store, station, &index))
        g_list_store_remove(list->store, index);
    save_soon(list);
}

static void load_saved(FrStationList *list)
{
    g_autoptr(GVariant) units = g_settings_get_value(list->settings, "units");

    for (gsize i = 0; i < g_variant_n_children(units); i++) {
        g_autoptr(GVariant) unit = g_variant_get_child_value(units, i);
        const char *id = "";

        g_variant_lookup(unit, "device", "&s", &id);
        if (fr_device_find(id))
            append(list, fr_station_new(fr_device_find(id), unit));
        else
            g_ptr_array_add(list->foreign, g_steal_pointer(&unit));
    }
}

static void add_new_devices(FrStationList *list)
{
    g_auto(GStrv) seen = g_settings_get_strv(list->settings, "seen-devices");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_strv_builder_addv(builder, (const char **)seen);
    for (const FrDevice *const *device = fr_devices; *device; device++) {
        if (g_strv_contains((const char *const *)seen, (*device)->id))
            continue;
        fr_station_list_add(list, *device);
        g_strv_builder_add(builder, (*device)->id);
    }

    g_auto(GStrv) now_seen = g_strv_builder_end(builder);
    if (!list->save_timer)
        return;
    g_source_remove(list->save_timer);
    save(list);
    g_settings_set_strv(list->settings, "seen-devices", (const char *const *)now_seen);
}

FrStationList *fr_station_list_new(GSettings *settings)
{
    FrStationList *list = g_new0(FrStationList, 1);

    list->settings = g_object_ref(settings);
    list->store = g_list_store_new(FR_TYPE_STATION);
    list->foreign = g_ptr_array_new_with_free_func((GDestroyNotify)g_variant_unref);
    load_saved(list);
    add_new_devices(list);
    return list;
}

void fr_station_list_shut_down(FrStationList *list)
{
    g_clear_handle_id(&list->save_timer, g_source_remove);
    save(list);
    for (guint i = 0; i < count_of(list); i++) {
        g_autoptr(GPtrArray) unsaved = fr_station_dup_unsaved(station_at(list, i));
        for (guint each = 0; each < unsaved->len; each++)
            fr_document_flush_draft(unsaved->pdata[each]);
        fr_connection_close(fr_station_get_connection(station_at(list, i)));
    }
    for (guint i = 0; i < count_of(list); i++)
        fr_connection_shut_down(fr_station_get_connection(station_at(list, i)));
}

GListModel *fr_station_list_get_model(FrStationList *list)
{
    return G_LIST_MODEL(list->store);
}

FrStation *fr_station_list_pick(FrStationList *list, const FrDevice *device)
{
    FrStation *first = NULL;

    for (guint i = 0; i < count_of(list); i++) {
        FrStation *station = station_at(list, i);
        if (fr_station_get_device(station) != device)
            continue;
        if (fr_connection_is_open(fr_station_get_connection(station)))
            return station;
        first = first ? first : station;
    }
    return first ? first : fr_station_list_add(list, device);
}

void fr_station_list_start_demos(FrStationList *list)
{
    for (const FrDevice *const *device = fr_devices; *device; device++) {
        FrStation *station = fr_station_list_pick(list, *device);
        if (fr_connection_get_state(fr_station_get_connection(station)) == FR_CONNECTION_CLOSED)
            fr_station_start_demo(station);
    }
}
