/* One unit in the sidebar: its connection, its documents, and all that is remembered about it.
 *
 * Signals:
 *   changed ()                      its name, model or address
 *   setting-changed (const char *key)
 *   labels-changed ()
 *   message (const char *text)      for a toast
 *   connect-failed (const char *why)
 *   view-wanted (const char *title)  emit it, with the untranslated title, to turn its page to a view
 */
#pragma once

#include "service/connection.h"
#include "ui/editor/document.h"

#define FR_TYPE_STATION (fr_station_get_type())
G_DECLARE_FINAL_TYPE(FrStation, fr_station, FR, STATION, GObject)

/* `saved` is an a{ss} from fr_station_save(), or NULL for a new one. */
FrStation *fr_station_new(const FrDevice *device, GVariant *saved);
GVariant *fr_station_save(FrStation *self);

const FrDevice *fr_station_get_device(FrStation *self);
FrConnection *fr_station_get_connection(FrStation *self);
const char *fr_station_get_name(FrStation *self);
void fr_station_set_name(FrStation *self, const char *name);
/* The connected unit's model, or the one chosen for work without a unit. */
const FrModel *fr_station_get_model(FrStation *self);
void fr_station_set_model(FrStation *self, const FrModel *model);
/* Where Connect would connect. The port is NULL until one has been chosen. */
FrAddress *fr_station_dup_address(FrStation *self);
void fr_station_set_address(FrStation *self, const FrAddress *address);

/* Made on first use, from its draft or its last file. NULL for a kind with no editable format. */
FrDocument *fr_station_get_document(FrStation *self, const FrProgramKind *kind);
/* The documents that have unsaved changes. */
GPtrArray *fr_station_dup_unsaved(FrStation *self);

/* Text that is remembered with the unit; NULL removes it. Begin a key with its owner, as in `monitor.rate`.
 */
const char *fr_station_get_setting(FrStation *self, const char *key);
void fr_station_set_setting(FrStation *self, const char *key, const char *value);

/* The name of what is wired to a signal: the user's own, else one that the program gives, else NULL. */
const char *fr_station_get_label(FrStation *self, FrSignal signal);
void fr_station_set_label(FrStation *self, FrSignal signal, const char *label);
/* Takes a table of GUINT_TO_POINTER(FrSignal) to text in place of the program's earlier names. */
void fr_station_suggest_labels(FrStation *self, GHashTable *labels);
/* "out1 (Pump)", or "out1". */
char *fr_station_describe_signal(FrStation *self, FrSignal signal);

void fr_station_say(FrStation *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
