/* The wizard as a firmware update. It works on a stand-in station, which borrows the real one's port. */
#include "ui/wizard/wizard-private.h"

#include "service/firmware.h"
#include "ui/connecting.h"

void fr_wizard_return_port(FrWizard *self)
{
    FrConnection *borrowed = fr_station_get_connection(self->station);

    if (!self->has_port)
        return;
    self->has_port = FALSE;
    fr_connection_pass_port(borrowed, fr_station_get_connection(self->owner));

    /* The port may have been chosen here. */
    g_autoptr(FrAddress) address = fr_station_dup_address(self->station);
    fr_station_set_address(self->owner, address);
    if (self->reconnects)
        fr_station_connect(self->owner, GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(self))));
}

void fr_wizard_borrow_port(FrWizard *self)
{
    FrConnection *owned = fr_station_get_connection(self->owner);

    /* A demo is refused without being disturbed. */
    if (self->has_port || fr_connection_is_demo(owned))
        return;
    self->has_port = TRUE;
    self->reconnects = fr_connection_is_open(owned);
    fr_connection_pass_port(owned, fr_station_get_connection(self->station));
}

FrWizard *fr_wizard_open_for_firmware(FrStation *station, GtkWidget *parent)
{
    FrConnection *connection = fr_station_get_connection(station);
    g_autoptr(GVariant) saved = g_variant_take_ref(fr_station_save(station));
    g_autoptr(FrStation) stand_in = fr_station_new(fr_firmware_device(fr_station_get_device(station)), saved);

    if (fr_connection_is_open(connection))
        fr_station_set_address(stand_in, fr_connection_get_address(connection));

    FrWizard *self = fr_wizard_new(stand_in, parent);
    self->owner = g_object_ref(station);
    return fr_wizard_present(self);
}

FrWizard *fr_wizard_turn_to_firmware(FrWizard *self)
{
    FrWizard *other = fr_wizard_open_for_firmware(self->station,
                                                  GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(self))));

    gtk_window_destroy(GTK_WINDOW(self));
    return other;
}
