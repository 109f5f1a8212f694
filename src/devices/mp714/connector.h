/* The IDC-26 connector. Its pins count along one row and back along the other, while the wires of the
 * ribbon alternate between the rows. */
#pragma once

#include "devices/mp714/device.h"

enum {
    FR_MP714_PINS = 26,
    FR_MP714_PINS_IN_ROW = FR_MP714_PINS / 2
};

typedef struct {
    const char *supply; /* "+5 V", "GND" or "NC"; NULL for a pin with a signal */
    FrSignal signal;
} FrMp714Pin;

/* Pins and wires count from 1. */
FrMp714Pin fr_mp714_pin(guint pin);
guint fr_mp714_wire_of_pin(guint pin);
/* 0 for a signal that is not on the connector. */
guint fr_mp714_pin_of_signal(FrSignal signal);
