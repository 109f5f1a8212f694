/* The blocks of a timeline, and the line that each draws. Times are in ticks of 10 ms. */
#pragma once

#include "asou4/image.h"

#include <glib.h>

enum {
    FR_ASOU4_TICKS_PER_SECOND = 1000 / ASOU4_TICK_MS,
    FR_ASOU4_MOST_HOURS = 240,
    FR_ASOU4_MOST_TICKS = FR_ASOU4_MOST_HOURS * 3600 * FR_ASOU4_TICKS_PER_SECOND
};

typedef enum {
    FR_ASOU4_ON,
    FR_ASOU4_LEVEL,
    FR_ASOU4_FADE,
    FR_ASOU4_BLINK,
    FR_ASOU4_CHASE, /* from here on, effects across lanes */
    FR_ASOU4_PING_PONG,
    FR_ASOU4_WAVE,
    FR_ASOU4_SPARKLE,
    FR_ASOU4_KINDS
} FrAsou4Kind;

typedef enum {
    FR_ASOU4_FROM,
    FR_ASOU4_TO,
    FR_ASOU4_HIGH,
    FR_ASOU4_LOW,
    FR_ASOU4_ON_TIME,
    FR_ASOU4_OFF_TIME,
    FR_ASOU4_STEP,
    FR_ASOU4_PERIOD,
    FR_ASOU4_WIDTH,
    FR_ASOU4_DENSITY,
    FR_ASOU4_PATTERN,
    FR_ASOU4_SEED,
    FR_ASOU4_REVERSE,
    FR_ASOU4_SETTINGS
} FrAsou4Setting;

typedef enum {
    FR_ASOU4_NUMBER,
    FR_ASOU4_TIME,
    FR_ASOU4_FLAG
} FrAsou4SettingType;

/* The file and the editor both work from these two tables. */
typedef struct {
    const char *id;
    const char *title; /* N_() */
    FrAsou4SettingType type;
    int min, max, usual;
} FrAsou4SettingInfo;

typedef struct {
    const char *id;
    const char *title; /* N_() */
    guint settings;    /* a bit for each FrAsou4Setting that it has */
} FrAsou4KindInfo;

extern const FrAsou4SettingInfo fr_asou4_settings[FR_ASOU4_SETTINGS];
extern const FrAsou4KindInfo fr_asou4_kinds[FR_ASOU4_KINDS];

typedef struct {
    FrAsou4Kind kind;
    int lane, lanes; /* the first, from 0, and how many */
    int start, length;
    int values[FR_ASOU4_SETTINGS];
    guint line;        /* in its file */
    gboolean selected; /* in the editor; not saved */
} FrAsou4Block;

/* A straight stretch of a lane's line, from `start` up to but not including `end`. */
typedef struct {
    int start, end;
    double from, to;
} FrAsou4Piece;

/* With the usual settings. */
FrAsou4Block fr_asou4_block_new(FrAsou4Kind kind, int lane, int lanes, int start, int length);
gboolean fr_asou4_kind_has(FrAsou4Kind kind, FrAsou4Setting setting);
gboolean fr_asou4_kind_is_effect(FrAsou4Kind kind);

int fr_asou4_block_end(const FrAsou4Block *block);
gboolean fr_asou4_block_has_lane(const FrAsou4Block *block, int lane);
/* The piece that holds `tick`. The block has both the lane and the tick. */
FrAsou4Piece fr_asou4_block_piece(const FrAsou4Block *block, int lane, int tick);
double fr_asou4_piece_level(FrAsou4Piece piece, int tick);
