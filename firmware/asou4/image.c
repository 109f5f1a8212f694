#include "asou4/image.h"

_Static_assert(sizeof(Asou4Settings) == 62 && sizeof(Asou4Command) == 3, "an image has no padding");

Asou4Settings asou4_default_settings(void)
{
    Asou4Settings settings = {ASOU4_IMAGE_VERSION, .number = 1, .tempos = {1, 2, 5, 7, 10, 20, 30, 50}};

    for (int i = 0; i < ASOU4_START_POINTS; i++)
        settings.starts[i] = (Asou4Place){1, 1};
    for (int i = 0; i < ASOU4_CURVES; i++)
        settings.knees[i] = (Asou4Knee){ASOU4_FULL / 2, ASOU4_FULL / 2};
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        settings.outputs[i] = (Asou4Output){.type = (uint8_t)(i + 1), .limit = ASOU4_FULL};
    return settings;
}

/* A bad start point is left to the task that starts there, which reports it as error 3. */
static bool settings_are_sound(const Asou4Settings *settings)
{
    bool sound = settings->version == ASOU4_IMAGE_VERSION && settings->number > 0;

    for (int i = 0; i < ASOU4_TEMPOS; i++)
        sound = sound && settings->tempos[i] > 0;
    for (const Asou4Knee *knee = settings->knees; knee < settings->knees + ASOU4_CURVES; knee++)
        sound = sound && knee->level > 0 && knee->level < ASOU4_FULL && knee->brightness <= ASOU4_FULL;
    for (const Asou4Output *out = settings->outputs; out < settings->outputs + ASOU4_OUTPUTS; out++)
        sound = sound && out->type <= ASOU4_CURVES && out->limit <= ASOU4_FULL && out->starts_on <= 1;
    return sound;
}

bool asou4_image_is_sound(const uint8_t *bytes, size_t length, Asou4Memory memory)
{
    return length >= sizeof(Asou4Settings) &&
           length <= ASOU4_IMAGE_SIZE((size_t)memory.segments * memory.commands) &&
           (length - sizeof(Asou4Settings)) % sizeof(Asou4Command) == 0 &&
           settings_are_sound((const Asou4Settings *)bytes);
}

bool asou4_place_exists(Asou4Place place, Asou4Memory memory)
{
    return place.segment >= 1 && place.segment <= memory.segments && place.command >= 1 &&
           place.command <= memory.commands;
}

unsigned asou4_place_index(Asou4Place place)
{
    return (place.segment - 1U) * ASOU4_SEGMENT_COMMANDS + place.command - 1U;
}

Asou4Place asou4_place_at(unsigned index)
{
    return (Asou4Place){(uint8_t)(index / ASOU4_SEGMENT_COMMANDS + 1),
                        (uint8_t)(index % ASOU4_SEGMENT_COMMANDS + 1)};
}

static int along(int step, int steps, int from, int to)
{
    return from + ((to - from) * step + steps / 2) / steps;
}

Asou4Curve asou4_curve(const Asou4Settings *settings, unsigned output)
{
    Asou4Output out = settings->outputs[output];
    return (Asou4Curve){out.type, out.limit,
                        out.type == ASOU4_TYPE_RELAY ? (Asou4Knee){0} : settings->knees[out.type - 1]};
}

uint8_t asou4_brightness(Asou4Curve curve, uint8_t level)
{
    if (curve.type == ASOU4_TYPE_RELAY)
        return level > 0 && curve.limit > 0 ? ASOU4_FULL : 0;

    Asou4Knee knee = curve.knee;
    int brightness = level <= knee.level
                         ? along(level, knee.level, 0, knee.brightness)
                         : along(level - knee.level, ASOU4_FULL - knee.level, knee.brightness, ASOU4_FULL);
    return (uint8_t)(brightness < curve.limit ? brightness : curve.limit);
}
