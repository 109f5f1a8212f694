/* Finds the moment at which a condition on some signals comes true.
 *
 * A condition is terms that must all hold, separated by commas or spaces:
 *   I0:rise  I0:fall  I0:change    an edge
 *   I0=1  I1..I3=0  line!=7        a value
 *   adc1>512  adc1<=2.5V           a level, as a count or in the signal's own unit
 */
#pragma once

#include "service/signals.h"

typedef struct FrTrigger FrTrigger;

/* The seconds to keep before a trigger, or after it. */
gboolean fr_trigger_parse_margin(const char *text, gint64 *us, GError **error);

FrTrigger *fr_trigger_parse(const FrSignalGroup *groups, const char *condition, GError **error);
void fr_trigger_free(FrTrigger *trigger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrTrigger, fr_trigger_free)

/* Appends the signals that it needs to an array of FrSignal. */
void fr_trigger_list_signals(const FrTrigger *trigger, GArray *signals);

/* Samples with one time count as one change. A condition that holds from the start, or from the end of a
 * gap, has not come true. */
void fr_trigger_feed(FrTrigger *trigger, const FrSample *sample);

/* Whether it has fired, and when. Call it with the time up to which all samples have been fed. */
gboolean fr_trigger_has_fired(FrTrigger *trigger, gint64 fed_until_us, gint64 *time_us);
