/* The front panel, for a simulator other than the station's unit. */
#pragma once

#include "ui/station.h"

typedef struct {
    gint32 (*read)(gpointer data, FrSignal signal);
    void (*drive)(gpointer data, FrSignal signal, gint32 value);
    gpointer data;
} FrK3106Wiring;

/* The current of a loop that is at rest, in 0.1 mA. */
gint32 fr_k3106_normal_loop_current(void);

GtkWidget *fr_k3106_panel_new_wired(FrStation *station, FrK3106Wiring wiring);
/* Call it when a value may have changed. */
void fr_k3106_panel_refresh(GtkWidget *panel);
