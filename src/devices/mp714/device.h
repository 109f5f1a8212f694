#pragma once

#include "mp714/mp714.h"
#include "service/program.h"

/* The signal groups, in the order that device.c lists them. */
typedef enum {
    FR_MP714_RELAY,
    FR_MP714_IO,
    FR_MP714_ADC,
    FR_MP714_DIRECTION, /* 1 for an input */
} FrMp714Group;

#define FR_MP714_VOLTS_PER_STEP (5.0 / MP714_ADC_MAX)

/* The mask of a relay, a line or a channel, which count from 1. */
#define FR_MP714_BIT(number) (1U << ((number)-1))

static inline void fr_mp714_set_bit(guint32 *mask, guint number, gboolean on)
{
    *mask = on ? *mask | FR_MP714_BIT(number) : *mask & ~FR_MP714_BIT(number);
}

static inline gboolean fr_mp714_bit(guint32 mask, guint number)
{
    return (mask & FR_MP714_BIT(number)) != 0;
}

extern const FrDevice fr_mp714_device;
extern const FrProgramKind fr_mp714_profile_kind;
extern const FrDriver fr_mp714_driver;
extern const FrProbe fr_mp714_probe;
extern const FrAction fr_mp714_actions[];
extern const FrBoard fr_mp714_board;

/* board.c */
gboolean fr_mp714_simulate(const FrProgram *program, FrSim *sim, GError **error);

/* typed.c */
gboolean fr_mp714_send_typed(FrUnit *unit, const char *text, char **reply, GError **error);
const char *fr_mp714_warn_of_command(const char *text);

/* explain.c */
char *fr_mp714_explain(const FrTraffic *traffic);

/* upload.c */
gpointer fr_mp714_download(FrUnit *unit, const FrUpload *upload, GError **error);
gboolean fr_mp714_review(FrUpload *upload, GError **error);
extern const FrUploadStep fr_mp714_upload_steps[];
