/* What chart.c and chart-input.c share. */
#pragma once

#include "ui/monitor/chart.h"

typedef enum {
    FR_DRAG_NOTHING,
    FR_DRAG_UNDECIDED, /* a click, unless the pointer moves on */
    FR_DRAG_VIEW,
    FR_DRAG_CURSOR
} FrDrag;

struct _FrChart {
    GtkWidget parent;
    FrCapture *capture;
    FrChartMode mode;
    FrHistory *still; /* unless it is live */
    FrPlot plot;
    GArray *lanes; /* the steady ones too */
    gboolean hides_steady;
    gint64 live_span_us;
    GtkAdjustment *adjustment;
    guint refresh;
    gboolean is_resting;

    double pointer_x;
    FrDrag drag;
    gint64 drag_right_us, pinch_span_us;
};

/* The time under `x` stays there, unless the chart is live. */
void fr_chart_zoom_at(FrChart *self, gint64 span_us, double x);
void fr_chart_pan_to(FrChart *self, gint64 right_us);
/* Makes it the active one, and pans to it if need be. */
void fr_chart_move_cursor(FrChart *self, guint cursor, gint64 time_us);
void fr_chart_select(FrChart *self, guint lane);

/* chart-input.c */
void fr_chart_add_controllers(FrChart *self);
