/* The board as the front panel draws it, and where its parts are. */
#pragma once

#include "ui/kit/panel.h"

enum {
    FR_MP714_PICTURE_WIDTH = 1000,
    FR_MP714_PICTURE_HEIGHT = 200
};

void fr_mp714_picture_draw_board(FrPanel *panel, cairo_t *cr, gpointer data);
void fr_mp714_picture_draw(FrPanel *panel, cairo_t *cr, gpointer data);

graphene_rect_t fr_mp714_relay_area(guint relay);
graphene_rect_t fr_mp714_pin_area(guint pin);
graphene_rect_t fr_mp714_caption_area(guint pin);

/* The user's choice between the numbers of the connector's pins and of the ribbon's wires. */
gboolean fr_mp714_numbers_wires(FrStation *station);
void fr_mp714_set_numbers_wires(FrStation *station, gboolean wires);

/* FALSE while the direction is not known. */
gboolean fr_mp714_line_is_input(FrPanel *panel, FrSignal line);
