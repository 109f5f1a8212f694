/* A register's live value, which is also where a new one is typed. Enter writes it and Escape gives up. The
 * entry shows only what the unit reports, and leaves the watching of its registers to its owner.
 *
 * Signals:
 *   finished ()   the user has sent a value, or given up
 */
#pragma once

#include "devices/k3106/value.h"
#include "ui/station.h"

#define FR_TYPE_K3106_VALUE_ENTRY (fr_k3106_value_entry_get_type())
G_DECLARE_FINAL_TYPE(FrK3106ValueEntry, fr_k3106_value_entry, FR, K3106_VALUE_ENTRY, GtkEntry)

GtkWidget *fr_k3106_value_entry_new(FrStation *station);
void fr_k3106_value_entry_show(FrK3106ValueEntry *self, guint number, FrK3106Format format);
