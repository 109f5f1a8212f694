/* A profile: what a unit should be set to. Whatever it leaves out stays as the unit has it. */
#pragma once

#include "devices/mp714/settings.h"

enum {
    FR_MP714_ENTRIES = MP714_RELAYS + MP714_LINES + MP714_CHANNELS,
    FR_MP714_LONGEST_NAME = 60,
    FR_MP714_LONGEST_DESCRIPTION = 1000
};

typedef enum {
    FR_MP714_KEEP,
    FR_MP714_LOW, /* a relay that is off, or an output at 0 V */
    FR_MP714_HIGH,
    FR_MP714_INPUT
} FrMp714Mode;

typedef struct {
    FrSignal signal;
    FrMp714Mode mode;
    gboolean saved_input; /* for a line that is not kept: its direction at power-on */
    char *name;           /* or NULL */
} FrMp714Entry;

typedef struct {
    char *description;                      /* or NULL */
    char *texts[FR_MP714_TEXTS];            /* bytes, not always UTF-8; NULL to keep */
    FrMp714Entry entries[FR_MP714_ENTRIES]; /* relays, lines, channels */
} FrMp714Profile;

FrMp714Profile *fr_mp714_profile_new(void);
FrMp714Profile *fr_mp714_profile_copy(const FrMp714Profile *profile);
void fr_mp714_profile_free(FrMp714Profile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrMp714Profile, fr_mp714_profile_free)

FrMp714Profile *fr_mp714_profile_from_settings(const FrMp714Settings *settings);
/* What a unit that holds `held` will hold with the profile. */
FrMp714Settings fr_mp714_profile_over(const FrMp714Profile *profile, const FrMp714Settings *held);

gboolean fr_mp714_profile_recognise(const FrSource *source);
gpointer fr_mp714_profile_read(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics);
GBytes *fr_mp714_profile_write(const FrMp714Profile *profile);
