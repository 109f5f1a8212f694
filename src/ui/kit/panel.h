/* A drawn front panel: a picture in its own units, scaled to fit, with real controls laid over it. */
#pragma once

#include "ui/kit/paint.h"
#include "ui/station.h"

#define FR_TYPE_PANEL (fr_panel_get_type())
G_DECLARE_FINAL_TYPE(FrPanel, fr_panel, FR, PANEL, GtkWidget)

typedef void (*FrPanelDrawFunc)(FrPanel *panel, cairo_t *cr, gpointer data);

/* A unit is a pixel at the natural size. The monitor leaves room for about 1000 by 200. */
FrPanel *fr_panel_new(FrStation *station, double width, double height, FrPanelDrawFunc draw, gpointer data);
FrStation *fr_panel_get_station(FrPanel *self);
/* Optional: what lies under the picture and depends on no signal, label or style. It is kept as pixels, which
 * spares a streaming unit's frames most of their work. */
void fr_panel_set_backdrop(FrPanel *self, FrPanelDrawFunc draw);

/* Has these signals watched for as long as the panel exists, and redraws when one changes. They are in the
 * command line's words, separated by spaces; the unit is asked only for those that it has. */
void fr_panel_watch(FrPanel *self, const char *signals);
/* 0 while it is not known. */
gint32 fr_panel_value(FrPanel *self, FrSignal signal);

/* Lays any widget over a part of the picture. */
void fr_panel_place(FrPanel *self, GtkWidget *child, double x, double y, double width, double height);
/* Lays an unseen button over a part. The caller names it. */
GtkWidget *fr_panel_add_hotspot(FrPanel *self, double x, double y, double width, double height);

/* The same, named after the signal and usable while the signal can be set. A switch sets the signal to 0, or
 * from 0 to its most. A push button sets it to 1 and, a moment later, to 0. The picture changes only when the
 * unit reports the change. */
GtkWidget *fr_panel_add_switch(FrPanel *self, FrSignal signal, double x, double y, double width,
                               double height);
GtkWidget *fr_panel_add_push_button(FrPanel *self, FrSignal signal, double x, double y, double width,
                                    double height);
