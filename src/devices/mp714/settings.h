/* All that can be set in a unit: reading it, and bringing a unit to what is wanted. */
#pragma once

#include "devices/mp714/device.h"

typedef enum {
    FR_MP714_USER_DATA,
    FR_MP714_DESCRIPTOR,
    FR_MP714_TEXTS
} FrMp714Text;

typedef struct {
    guint32 relays, inputs, saved_inputs;
    guint32 levels; /* 0 for each input */
    char texts[FR_MP714_TEXTS][MP714_MAX_TEXT + 1];
} FrMp714Settings;

typedef enum {
    FR_MP714_PART_RELAYS = 1 << 0,
    FR_MP714_PART_LINES = 1 << 1, /* present directions and levels */
    FR_MP714_PART_SAVED = 1 << 2,
    FR_MP714_PART_TEXTS = 1 << 3,
    FR_MP714_PART_ALL = (1 << 4) - 1
} FrMp714Parts;

const char *fr_mp714_text_title(FrMp714Text text);
/* Whether a unit can store the bytes. */
gboolean fr_mp714_text_check(FrMp714Text text, const char *bytes, GError **error);
/* The bytes fit to show, also when they are not UTF-8. */
char *fr_mp714_text_display(const char *bytes);
/* "io1, io7" */
char *fr_mp714_list_lines(guint32 lines);

gboolean fr_mp714_read_relays(FrUnit *unit, gboolean surely, guint32 *relays, GError **error);
/* The parts not asked for are zero. */
gboolean fr_mp714_settings_read(FrUnit *unit, FrMp714Parts parts, FrMp714Settings *settings, GError **error);

/* The commands that turn `held` into `wanted`: none for what is already so. */
GPtrArray *fr_mp714_settings_plan(const FrMp714Settings *held, const FrMp714Settings *wanted);
gboolean fr_mp714_settings_write(FrUnit *unit, const FrMp714Settings *held, const FrMp714Settings *wanted,
                                 GError **error);
/* Reads the parts back, and mends whatever differs: a damaged command may have gone to the wrong line. */
gboolean fr_mp714_settings_confirm(FrUnit *unit, FrMp714Parts parts, const FrMp714Settings *wanted,
                                   GError **error);
