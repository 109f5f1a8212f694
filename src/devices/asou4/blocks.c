#include "devices/asou4/blocks.h"

#include <glib/gi18n.h>

enum {
    HOUR = 3600 * FR_ASOU4_TICKS_PER_SECOND
};

const FrAsou4SettingInfo fr_asou4_settings[FR_ASOU4_SETTINGS] = {
    [FR_ASOU4_FROM] = {"from", N_("From"), FR_ASOU4_NUMBER, 0, ASOU4_FULL, 0},
    [FR_ASOU4_TO] = {"to", N_("To"), FR_ASOU4_NUMBER, 0, ASOU4_FULL, ASOU4_FULL},
    [FR_ASOU4_HIGH] = {"level", N_("Level"), FR_ASOU4_NUMBER, 0, ASOU4_FULL, ASOU4_FULL},
    [FR_ASOU4_LOW] = {"low", N_("Low level"), FR_ASOU4_NUMBER, 0, ASOU4_FULL, 0},
    [FR_ASOU4_ON_TIME] = {"on_ms", N_("On for"), FR_ASOU4_TIME, 1, HOUR, 25},
    [FR_ASOU4_OFF_TIME] = {"off_ms", N_("Off for"), FR_ASOU4_TIME, 1, HOUR, 25},
    [FR_ASOU4_STEP] = {"step_ms", N_("Step"), FR_ASOU4_TIME, 1, HOUR, 25},
    [FR_ASOU4_PERIOD] = {"period_ms", N_("Period"), FR_ASOU4_TIME, 2, HOUR, 200},
    [FR_ASOU4_WIDTH] = {"width", N_("Lamps lit"), FR_ASOU4_NUMBER, 1, ASOU4_OUTPUTS - 1, 1},
    [FR_ASOU4_DENSITY] = {"density", N_("Density, %"), FR_ASOU4_NUMBER, 1, 99, 30},
    [FR_ASOU4_PATTERN] = {"steps", N_("Steps"), FR_ASOU4_NUMBER, 2, 999, 16},
    [FR_ASOU4_SEED] = {"seed", N_("Variation"), FR_ASOU4_NUMBER, 1, 999, 1},
    [FR_ASOU4_REVERSE] = {"reverse", N_("Reverse"), FR_ASOU4_FLAG, 0, 1, 0},
};

#define HAS(setting) (1U << FR_ASOU4_##setting)

const FrAsou4KindInfo fr_asou4_kinds[FR_ASOU4_KINDS] = {
    [FR_ASOU4_ON] = {"on", N_("On"), 0},
    [FR_ASOU4_LEVEL] = {"level", N_("Level"), HAS(HIGH)},
    [FR_ASOU4_FADE] = {"fade", N_("Fade"), HAS(FROM) | HAS(TO)},
    [FR_ASOU4_BLINK] = {"blink", N_("Blink"), HAS(HIGH) | HAS(LOW) | HAS(ON_TIME) | HAS(OFF_TIME)},
    [FR_ASOU4_CHASE] = {"chase", N_("Chase"), HAS(HIGH) | HAS(LOW) | HAS(STEP) | HAS(WIDTH) | HAS(REVERSE)},
    [FR_ASOU4_PING_PONG] = {"ping-pong", N_("Ping-pong"), HAS(HIGH) | HAS(LOW) | HAS(STEP) | HAS(REVERSE)},
    [FR_ASOU4_WAVE] = {"wave", N_("Wave"), HAS(HIGH) | HAS(LOW) | HAS(PERIOD) | HAS(REVERSE)},
    [FR_ASOU4_SPARKLE] = {"sparkle", N_("Sparkle"),
                          HAS(HIGH) | HAS(LOW) | HAS(STEP) | HAS(DENSITY) | HAS(PATTERN) | HAS(SEED)},
};

FrAsou4Block fr_asou4_block_new(FrAsou4Kind kind, int lane, int lanes, int start, int length)
{
    FrAsou4Block block = {kind, lane, lanes, start, length};

    for (int i = 0; i < FR_ASOU4_SETTINGS; i++)
        block.values[i] = fr_asou4_settings[i].usual;
    if (kind == FR_ASOU4_LEVEL)
        block.values[FR_ASOU4_HIGH] = ASOU4_FULL / 2;
    return block;
}

gboolean fr_asou4_kind_has(FrAsou4Kind kind, FrAsou4Setting setting)
{
    return fr_asou4_kinds[kind].settings >> setting & 1;
}

gboolean fr_asou4_kind_is_effect(FrAsou4Kind kind)
{
    return kind >= FR_ASOU4_CHASE;
}

int fr_asou4_block_end(const FrAsou4Block *block)
{
    return block->start + block->length;
}

gboolean fr_asou4_block_has_lane(const FrAsou4Block *block, int lane)
{
    return lane >= block->lane && lane < block->lane + block->lanes;
}

double fr_asou4_piece_level(FrAsou4Piece piece, int tick)
{
    return piece.from + (piece.to - piece.from) * (tick - piece.start) / (piece.end - piece.start);
}

/* A saved show must look the same for ever, so this never changes. */
static gboolean sparkles(const int *values, int step, int position)
{
    guint32 mixed = (guint32)values[FR_ASOU4_SEED] << 16 ^ (guint32)(step % values[FR_ASOU4_PATTERN]) << 2 ^
                    (guint32)position;

    for (int round = 0; round < 3; round++)
        mixed = (mixed ^ mixed >> 15) * 0x2C1B3C6DU + 0x297A2D39U;
    return (int)((mixed >> 8) % 100) < values[FR_ASOU4_DENSITY];
}

static gboolean is_lit_in_step(const FrAsou4Block *block, int step, int position)
{
    int lanes = block->lanes, round_trip = MAX(2 * lanes - 2, 1);

    if (block->kind == FR_ASOU4_CHASE)
        return (step + lanes - position) % lanes < block->values[FR_ASOU4_WIDTH];
    if (block->kind == FR_ASOU4_PING_PONG)
        return position == MIN(step % round_trip, round_trip - step % round_trip);
    return sparkles(block->values, step, position);
}

/* A cycle of two pieces, the first of which is `first` long, that began `phase` ticks before `tick`. */
static FrAsou4Piece half_of_cycle(int tick, int phase, int first, int period)
{
    int began = tick - phase;
    return phase < first ? (FrAsou4Piece){began, began + first}
                         : (FrAsou4Piece){began + first, began + period};
}

/* The piece as if the block had no ends. `tick` counts from the block's start. */
static FrAsou4Piece endless_piece(const FrAsou4Block *block, int position, int tick)
{
    const int *values = block->values;
    double high = values[FR_ASOU4_HIGH], low = values[FR_ASOU4_LOW];
    int period, phase;
    FrAsou4Piece piece;

    switch (block->kind) {
    case FR_ASOU4_ON:
        return (FrAsou4Piece){0, block->length, ASOU4_FULL, ASOU4_FULL};
    case FR_ASOU4_LEVEL:
        return (FrAsou4Piece){0, block->length, high, high};
    case FR_ASOU4_FADE:
        return (FrAsou4Piece){0, block->length, values[FR_ASOU4_FROM], values[FR_ASOU4_TO]};
    case FR_ASOU4_BLINK:
        period = values[FR_ASOU4_ON_TIME] + values[FR_ASOU4_OFF_TIME];
        piece = half_of_cycle(tick, tick % period, values[FR_ASOU4_ON_TIME], period);
        piece.from = piece.to = tick % period < values[FR_ASOU4_ON_TIME] ? high : low;
        return piece;
    case FR_ASOU4_WAVE:
        period = values[FR_ASOU4_PERIOD];
        phase = (tick + period - period * position / block->lanes) % period;
        piece = half_of_cycle(tick, phase, period / 2, period);
        piece.from = phase < period / 2 ? low : high;
        piece.to = phase < period / 2 ? high : low;
        return piece;
    default:
        period = values[FR_ASOU4_STEP];
        piece = half_of_cycle(tick, tick % period, period, period);
        piece.from = piece.to = is_lit_in_step(block, tick / period, position) ? high : low;
        return piece;
    }
}

FrAsou4Piece fr_asou4_block_piece(const FrAsou4Block *block, int lane, int tick)
{
    gboolean reversed = fr_asou4_kind_has(block->kind, FR_ASOU4_REVERSE) && block->values[FR_ASOU4_REVERSE];
    int position = reversed ? block->lane + block->lanes - 1 - lane : lane - block->lane;
    FrAsou4Piece whole = endless_piece(block, position, tick - block->start);
    int start = MAX(whole.start, 0), end = MIN(whole.end, block->length);

    return (FrAsou4Piece){block->start + start, block->start + end, fr_asou4_piece_level(whole, start),
                          fr_asou4_piece_level(whole, end)};
}
