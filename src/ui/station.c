#include "ui/station.h"

#include "ui/editor/draft.h"

#include <glib/gi18n.h>

enum {
    CHANGED,
    SETTING_CHANGED,
    LABELS_CHANGED,
    MESSAGE,
    CONNECT_FAILED,
    VIEW_WANTED,
    SIGNAL_COUNT
};

static guint signals[SIGNAL_COUNT];

struct _FrStation {
    GObject parent;
    const FrDevice *device;
    FrConnection *connection;
    FrValues *settings;    /* all that is remembered, its name and address too */
    GHashTable *documents; /* by kind */
    GHashTable *suggested_labels;
};

G_DEFINE_FINAL_TYPE(FrStation, fr_station, G_TYPE_OBJECT)

const char *fr_station_get_setting(FrStation *self, const char *key)
{
    return fr_values_text(self->settings, key);
}

static gboolean change_setting(FrStation *self, const char *key, const char *value)
{
    if (g_strcmp0(value, fr_station_get_setting(self, key)) == 0)
        return FALSE;
    if (value)
        g_hash_table_insert(self->settings, g_strdup(key), g_utf8_make_valid(value, -1));
    else
        g_hash_table_remove(self->settings, key);
    g_signal_emit(self, signals[SETTING_CHANGED], 0, key);
    return TRUE;
}

void fr_station_set_setting(FrStation *self, const char *key, const char *value)
{
    change_setting(self, key, value);
}

const FrDevice *fr_station_get_device(FrStation *self)
{
    return self->device;
}

FrConnection *fr_station_get_connection(FrStation *self)
{
    return self->connection;
}

const char *fr_station_get_name(FrStation *self)
{
    const char *name = fr_station_get_setting(self, "name");
    return name ? name : self->device->name;
}

void fr_station_set_name(FrStation *self, const char *name)
{
    if (change_setting(self, "name", *name ? name : NULL))
        g_signal_emit(self, signals[CHANGED], 0);
}

const FrModel *fr_station_get_model(FrStation *self)
{
    const FrModel *model = fr_device_find_model(self->device, fr_station_get_setting(self, "model"), NULL);
    return model ? model : self->device->models;
}

static void give_model(gpointer kind, gpointer document, gpointer model)
{
    fr_document_set_model(document, model);
}

void fr_station_set_model(FrStation *self, const FrModel *model)
{
    if (model == fr_station_get_model(self))
        return;
    change_setting(self, "model", model->id);
    g_hash_table_foreach(self->documents, give_model, (gpointer)model);
    g_signal_emit(self, signals[CHANGED], 0);
}

static void follow_unit(FrStation *self)
{
    if (fr_connection_is_open(self->connection))
        fr_station_set_model(self, fr_connection_get_model(self->connection));
}

FrAddress *fr_station_dup_address(FrStation *self)
{
    FrAddress *address = g_new0(FrAddress, 1);

    address->port = g_strdup(fr_station_get_setting(self, "port"));
    address->model = fr_station_get_model(self);
    address->baud = (guint)fr_values_number(self->settings, "baud");
    address->timeout_ms = (guint)fr_values_number(self->settings, "timeout");
    address->values = fr_values_new();
    for (const FrField *field = self->device->connect_fields; field && field->id; field++) {
        g_autofree char *key = g_strconcat("connect.", field->id, NULL);
        if (fr_station_get_setting(self, key))
            fr_values_set(address->values, field->id, fr_station_get_setting(self, key));
    }
    return address;
}

void fr_station_set_address(FrStation *self, const FrAddress *address)
{
    g_autofree char *baud = g_strdup_printf("%u", address->baud);
    g_autofree char *timeout = g_strdup_printf("%u", address->timeout_ms);

    change_setting(self, "port", address->port);
    change_setting(self, "baud", address->baud ? baud : NULL);
    change_setting(self, "timeout", address->timeout_ms ? timeout : NULL);
    for (const FrField *field = self->device->connect_fields; address->values && field && field->id;
         field++) {
        g_autofree char *key = g_strconcat("connect.", field->id, NULL);
        change_setting(self, key, fr_values_text(address->values, field->id));
    }
    g_signal_emit(self, signals[CHANGED], 0);
}

/* A kind is known by its editable format, which stays the same when a release adds another kind. */
static char *file_key(const FrProgramKind *kind)
{
    return g_strconcat("file.", fr_kind_editable_format(kind)->extension, NULL);
}

static void remember_file(FrStation *self, FrDocument *document)
{
    g_autofree char *key = file_key(fr_document_get_kind(document));
    change_setting(self, key, fr_document_get_path(document));
}

static void say(FrStation *self, const char *text)
{
    g_signal_emit(self, signals[MESSAGE], 0, text);
}

/* A fault must be seen from any view. A lost connection has a bar of its own. */
static void say_fault(FrStation *self, FrSeverity severity, const char *message)
{
    if (severity != FR_SEVERITY_INFO && !fr_connection_get_loss(self->connection))
        say(self, message);
}

FrDocument *fr_station_get_document(FrStation *self, const FrProgramKind *kind)
{
    FrDocument *document = g_hash_table_lookup(self->documents, kind);

    if (document || !fr_kind_editable_format(kind))
        return document;

    g_autofree char *key = file_key(kind);
    g_autofree char *draft_name =
        g_strconcat(fr_station_get_setting(self, "id"), "-", fr_kind_editable_format(kind)->extension, NULL);
    const char *last_file = fr_station_get_setting(self, key);

    if (fr_draft_is_newer(draft_name))
        fr_station_say(self, _("Unsaved changes from a newer Ferrule were set aside in the drafts folder"));
    document = fr_document_new(self->device, fr_station_get_model(self), kind, draft_name);
    g_hash_table_insert(self->documents, (gpointer)kind, document);
    if (fr_document_is_modified(document))
        fr_station_say(self, _("Unsaved changes to “%s” have been brought back"),
                       fr_document_get_name(document));
    else if (last_file)
        fr_document_load_file(document, last_file, FALSE, NULL);
    g_signal_connect_object(document, "file-changed", G_CALLBACK(remember_file), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "draft-failed", G_CALLBACK(say), self, G_CONNECT_SWAPPED);
    return document;
}

GPtrArray *fr_station_dup_unsaved(FrStation *self)
{
    GPtrArray *unsaved = g_ptr_array_new();

    for (const FrProgramKind *const *kind = self->device->kinds; *kind; kind++) {
        FrDocument *document = g_hash_table_lookup(self->documents, *kind);
        if (document && fr_document_is_modified(document))
            g_ptr_array_add(unsaved, document);
    }
    return unsaved;
}

static const char *name_of(const FrStation *self, FrSignal signal)
{
    return fr_signal_name(self->device->models->signals, signal);
}

const char *fr_station_get_label(FrStation *self, FrSignal signal)
{
    g_autofree char *key = g_strconcat("label.", name_of(self, signal), NULL);
    const char *own = fr_station_get_setting(self, key);

    return own ? own : g_hash_table_lookup(self->suggested_labels, GUINT_TO_POINTER(signal));
}

void fr_station_set_label(FrStation *self, FrSignal signal, const char *label)
{
    g_autofree char *key = g_strconcat("label.", name_of(self, signal), NULL);

    if (change_setting(self, key, label && *label ? label : NULL))
        g_signal_emit(self, signals[LABELS_CHANGED], 0);
}

static gboolean differs_in(gpointer signal, gpointer label, gpointer other)
{
    return g_strcmp0(label, g_hash_table_lookup(other, signal)) != 0;
}

void fr_station_suggest_labels(FrStation *self, GHashTable *labels)
{
    g_autoptr(GHashTable) before = self->suggested_labels;

    self->suggested_labels = labels;
    if (g_hash_table_size(before) != g_hash_table_size(labels) ||
        g_hash_table_find(labels, differs_in, before))
        g_signal_emit(self, signals[LABELS_CHANGED], 0);
}

char *fr_station_describe_signal(FrStation *self, FrSignal signal)
{
    const char *label = fr_station_get_label(self, signal);
    return label ? g_strdup_printf("%s (%s)", name_of(self, signal), label) : g_strdup(name_of(self, signal));
}

void fr_station_say(FrStation *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    say(self, text);
}

static void add_entry(gpointer key, gpointer value, gpointer builder)
{
    g_variant_builder_add(builder, "{ss}", key, value);
}

GVariant *fr_station_save(FrStation *self)
{
    GVariantBuilder builder;

    g_variant_builder_init(&builder, G_VARIANT_TYPE("a{ss}"));
    g_hash_table_foreach(self->settings, add_entry, &builder);
    return g_variant_builder_end(&builder);
}

static void fr_station_finalize(GObject *object)
{
    FrStation *self = FR_STATION(object);

    g_object_unref(self->connection);
    g_hash_table_unref(self->settings);
    g_hash_table_unref(self->documents);
    g_hash_table_unref(self->suggested_labels);
    G_OBJECT_CLASS(fr_station_parent_class)->finalize(object);
}

static void fr_station_class_init(FrStationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_station_finalize;
    signals[CHANGED] =
        g_signal_new("changed", FR_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[SETTING_CHANGED] = g_signal_new("setting-changed", FR_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL,
                                            NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    signals[LABELS_CHANGED] = g_signal_new("labels-changed", FR_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL,
                                           NULL, NULL, G_TYPE_NONE, 0);
    signals[CONNECT_FAILED] = g_signal_new("connect-failed", FR_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL,
                                           NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    signals[VIEW_WANTED] = g_signal_new("view-wanted", FR_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                        NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    signals[MESSAGE] = g_signal_new("message", FR_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                    G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void fr_station_init(FrStation *self)
{
    self->settings = fr_values_new();
    self->documents = g_hash_table_new_full(NULL, NULL, NULL, g_object_unref);
    self->suggested_labels = g_hash_table_new(NULL, NULL);
}

FrStation *fr_station_new(const FrDevice *device, GVariant *saved)
{
    FrStation *self = g_object_new(FR_TYPE_STATION, NULL);
    g_autofree char *id = g_uuid_string_random();

    self->device = device;
    self->connection = fr_connection_new(device);
    fr_values_set(self->settings, "id", id);
    fr_values_set(self->settings, "device", device->id);
    for (gsize i = 0; saved && i < g_variant_n_children(saved); i++) {
        const char *key, *value;
        g_variant_get_child(saved, i, "{&s&s}", &key, &value);
        fr_values_set(self->settings, key, value);
    }
    g_signal_connect_object(self->connection, "event", G_CALLBACK(say_fault), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->connection, "state-changed", G_CALLBACK(follow_unit), self,
                            G_CONNECT_SWAPPED);
    return self;
}
