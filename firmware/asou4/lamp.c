#include "asou4/lamp.h"

enum {
    LONG_BLINK = 10, /* a group that is not a digit */
    RESTORED_BLINKS = 5
};

static uint16_t pulse_ms(uint8_t group)
{
    return group == LONG_BLINK ? ASOU4_LAMP_LONG_MS
           : group == 0        ? ASOU4_LAMP_FLICKER_MS
                               : ASOU4_LAMP_BLINK_MS;
}

static uint8_t pulses(uint8_t group)
{
    return group == LONG_BLINK ? 1 : group == 0 ? ASOU4_LAMP_FLICKERS : group;
}

static void toggle(Asou4Lamp *lamp)
{
    uint8_t group = lamp->groups[lamp->group];

    lamp->lit = !lamp->lit;
    lamp->left_ms = pulse_ms(group);
    if (lamp->lit || ++lamp->blinks < pulses(group))
        return;
    lamp->blinks = 0;
    lamp->group = (uint8_t)((lamp->group + 1) % lamp->count);
    lamp->left_ms = lamp->group > 0 || lamp->repeats ? ASOU4_LAMP_PAUSE_MS : 0;
}

void asou4_lamp_greet(Asou4Lamp *lamp, bool external, bool restored)
{
    *lamp = (Asou4Lamp){.groups = {external ? 2 : 1, RESTORED_BLINKS}, .count = restored ? 2 : 1};
    toggle(lamp);
}

static void add_number(Asou4Lamp *lamp, uint8_t number)
{
    for (int weight = number >= 100 ? 100 : number >= 10 ? 10 : 1; weight > 0; weight /= 10)
        lamp->groups[lamp->count++] = (uint8_t)(number / weight % 10);
}

void asou4_lamp_report(Asou4Lamp *lamp, Asou4Fault fault)
{
    *lamp = (Asou4Lamp){.groups = {LONG_BLINK}, .count = 1, .repeats = true};
    add_number(lamp, fault.task);
    add_number(lamp, fault.place.segment);
    add_number(lamp, fault.place.command);
    add_number(lamp, fault.error);
    toggle(lamp);
}

void asou4_lamp_advance(Asou4Lamp *lamp, uint32_t ms)
{
    if (lamp->left_ms == 0)
        return;
    lamp->left_ms = (uint16_t)(lamp->left_ms - ms);
    if (lamp->left_ms == 0)
        toggle(lamp);
}
