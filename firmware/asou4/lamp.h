/* The status lamp, which speaks in counted blinks. */
#pragma once

#include "asou4/sequencer.h"

enum {
    ASOU4_LAMP_LONG_MS = 1500,
    ASOU4_LAMP_BLINK_MS = 200,
    ASOU4_LAMP_FLICKER_MS = 40,
    ASOU4_LAMP_FLICKERS = 5, /* these stand for the digit 0 */
    ASOU4_LAMP_PAUSE_MS = 1000,
    ASOU4_LAMP_MOST_GROUPS = 9,
};

/* A message is groups of blinks with a pause after each. All zero is a dark lamp. */
typedef struct {
    uint8_t groups[ASOU4_LAMP_MOST_GROUPS];
    uint8_t count, group, blinks;
    bool repeats, lit;
    uint16_t left_ms; /* until it next changes; 0 once the message has ended */
} Asou4Lamp;

/* One blink for the internal memory or two for the external, then five if the factory program was written. */
void asou4_lamp_greet(Asou4Lamp *lamp, bool external, bool restored);
/* Over and over: a long blink, then the task, the segment, the command and the error, digit by digit. */
void asou4_lamp_report(Asou4Lamp *lamp, Asou4Fault fault);
/* `ms` is no more than `left_ms`, unless that is 0. */
void asou4_lamp_advance(Asou4Lamp *lamp, uint32_t ms);
