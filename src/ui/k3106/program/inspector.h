/* A debugger's tasks, call stack, flags, timers, buffers and registers.
 *
 * Signals:
 *   task-chosen (guint task)
 */
#pragma once

#include "devices/k3106/asm/debugger.h"

#include <gtk/gtk.h>

#define FR_TYPE_K3106_INSPECTOR (fr_k3106_inspector_get_type())
G_DECLARE_FINAL_TYPE(FrK3106Inspector, fr_k3106_inspector, FR, K3106_INSPECTOR, GtkBox)

FrK3106Inspector *fr_k3106_inspector_new(void);
/* Borrows the debugger, and gives it the registers that were watched before. NULL hides the inspector. */
void fr_k3106_inspector_attach(FrK3106Inspector *self, FrK3106Debugger *debugger);
void fr_k3106_inspector_refresh(FrK3106Inspector *self, guint task);
