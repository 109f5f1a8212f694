/* Lanes on a time axis, worked by mouse and keyboard. It follows a capture, or shows a history that stands
 * still.
 *
 * Signals:
 *   changed ()                      its mode, zoom, cursors or selection
 *   lane-activated (guint signal)
 */
#pragma once

#include "service/capture.h"
#include "ui/monitor/plot.h"

typedef enum {
    FR_CHART_LIVE,
    FR_CHART_PAUSED, /* on a copy, which the bounded history cannot take away */
    FR_CHART_RECORDING,
} FrChartMode;

#define FR_TYPE_CHART (fr_chart_get_type())
G_DECLARE_FINAL_TYPE(FrChart, fr_chart, FR, CHART, GtkWidget)

FrChart *fr_chart_new(FrCapture *capture);
/* For a scroll bar beside it. */
GtkAdjustment *fr_chart_get_adjustment(FrChart *self);
const FrPlot *fr_chart_get_plot(FrChart *self);

/* Takes a copy of an array of FrLane. */
void fr_chart_set_lanes(FrChart *self, const GArray *lanes);
/* Leaves out each lane that has had only one value. */
void fr_chart_hide_steady(FrChart *self, gboolean hide);
/* NULL while there are no lanes. */
const FrLane *fr_chart_get_selected(FrChart *self);

FrChartMode fr_chart_get_mode(FrChart *self);
void fr_chart_follow(FrChart *self);
void fr_chart_pause(FrChart *self);
void fr_chart_show_trigger(FrChart *self, gint64 time_us, gint64 before_us, gint64 after_us);
/* Takes the history. */
void fr_chart_show_recording(FrChart *self, FrHistory *history);

/* A factor below 1 shows less time. */
void fr_chart_zoom(FrChart *self, double factor);
void fr_chart_fit(FrChart *self);
/* Showing them pauses the chart. */
void fr_chart_show_cursors(FrChart *self, gboolean show);
