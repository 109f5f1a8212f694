/* Help for the owner of a factory unit, who has only its switches and its lamp to go by. */
#pragma once

#include "asou4/asou4.h"

#include <glib.h>

/* The maker's effect at a start point, from 1, translated. */
const char *fr_asou4_effect_title(guint point);

/* The switches as a byte. The start point and the tempo count from 1. */
guint8 fr_asou4_switches_for(guint point, guint tempo, gboolean external);
/* A sentence if these positions do more than choose an effect, or NULL. */
const char *fr_asou4_switches_warning(guint8 switches);

/* Reads the groups counted after the long blink: digit by digit, or as four whole numbers. Returns each
 * Asou4Fault that they can mean, the likeliest first. */
GArray *fr_asou4_decode_blinks(const char *counts, GError **error);

gboolean fr_asou4_mask_selects(guint8 result, guint8 mask, guint number);
/* The selected numbers, as in "1, 4..7"; empty for none. */
char *fr_asou4_mask_describe(guint8 result, guint8 mask, guint *count);
