#include "ui/monitor/monitor.h"

#include "ui/device-ui.h"

struct _FrMonitor {
    GtkBox parent;
};

G_DEFINE_FINAL_TYPE(FrMonitor, fr_monitor, GTK_TYPE_BOX)

static void fr_monitor_class_init(FrMonitorClass *class)
{
}

static void fr_monitor_init(FrMonitor *self)
{
}

GtkWidget *fr_monitor_new(FrStation *station)
{
    GtkWidget *self = g_object_new(FR_TYPE_MONITOR, "orientation", GTK_ORIENTATION_VERTICAL, NULL);

    gtk_box_append(GTK_BOX(self), fr_device_ui(fr_station_get_device(station))->panel_new(station));
    return self;
}

void fr_monitor_open_recording(FrMonitor *self, const char *path)
{
}
