/* What one of the unit's memories holds: the settings, then the commands. All of it is single bytes, so
 * these structures are also the stored and the transferred form. */
#pragma once

#include "asou4/commands.h"

#include <stddef.h>

enum {
    ASOU4_IMAGE_VERSION = 1,
    ASOU4_TEMPOS = 8,
    ASOU4_START_POINTS = 16,
    ASOU4_CURVES = 4,
    ASOU4_TYPE_RELAY = 0,
    ASOU4_INTERNAL_COMMANDS = 150,
    ASOU4_SEGMENTS = 10,
    ASOU4_SEGMENT_COMMANDS = 255,
    ASOU4_MOST_COMMANDS = ASOU4_SEGMENTS * ASOU4_SEGMENT_COMMANDS,
};

#define ASOU4_INTERNAL_MEMORY ((Asou4Memory){1, ASOU4_INTERNAL_COMMANDS})
#define ASOU4_EXTERNAL_MEMORY ((Asou4Memory){ASOU4_SEGMENTS, ASOU4_SEGMENT_COMMANDS})

/* Both count from 1. */
typedef struct {
    uint8_t segment, command;
} Asou4Place;

/* The point where a dimming curve bends. */
typedef struct {
    uint8_t level, brightness;
} Asou4Knee;

typedef struct {
    uint8_t type; /* of receiver: ASOU4_TYPE_RELAY, or a curve's number from 1 */
    uint8_t limit;
    uint8_t starts_on;
} Asou4Output;

typedef struct {
    uint8_t version;
    uint8_t number;
    uint8_t tempos[ASOU4_TEMPOS];
    Asou4Place starts[ASOU4_START_POINTS];
    Asou4Knee knees[ASOU4_CURVES];
    Asou4Output outputs[ASOU4_OUTPUTS];
} Asou4Settings;

/* A stored image ends with its last command. Segments are ASOU4_SEGMENT_COMMANDS apart. */
typedef struct {
    Asou4Settings settings;
    Asou4Command commands[ASOU4_MOST_COMMANDS];
} Asou4Image;

#define ASOU4_IMAGE_SIZE(commands) (sizeof(Asou4Settings) + (commands) * sizeof(Asou4Command))

/* Number 1, the maker's tempos, straight curves, and every start point at command 1. */
Asou4Settings asou4_default_settings(void);
/* Whether `length` bytes are an image that a memory of this shape can hold. */
bool asou4_image_is_sound(const uint8_t *bytes, size_t length, Asou4Memory memory);

bool asou4_place_exists(Asou4Place place, Asou4Memory memory);
unsigned asou4_place_index(Asou4Place place);
Asou4Place asou4_place_at(unsigned index);

/* All that stands between an output's level and its brightness. */
typedef struct {
    uint8_t type, limit;
    Asou4Knee knee; /* all zero for a relay */
} Asou4Curve;

Asou4Curve asou4_curve(const Asou4Settings *settings, unsigned output);
/* From 0 to ASOU4_FULL, like the level. */
uint8_t asou4_brightness(Asou4Curve curve, uint8_t level);

/* factory.c: the effects of a new unit. */
extern const Asou4Command asou4_factory_commands[];
extern const uint8_t asou4_factory_command_count;
extern const uint8_t asou4_factory_starts[ASOU4_START_POINTS];
