/* Ways to read one register, or two, as a value. */
#pragma once

#include "service/fields.h"

typedef enum {
    FR_K3106_DECIMAL,
    FR_K3106_SIGNED,
    FR_K3106_HEX,
    FR_K3106_BITS,
    FR_K3106_U32, /* this and all below take two registers, the high word first unless it says otherwise */
    FR_K3106_U32_LOW_FIRST,
    FR_K3106_S32,
    FR_K3106_S32_LOW_FIRST,
    FR_K3106_FLOAT,
    FR_K3106_FLOAT_LOW_FIRST,
    FR_K3106_NOTATIONS
} FrK3106Notation;

/* Both end with NULL. The titles are N_(). */
extern const char *const fr_k3106_notation_ids[];
extern const char *const fr_k3106_notation_titles[];

/* The value shown is the number times `scale`, which is not 0. Hex and bits are never scaled. */
typedef struct {
    FrK3106Notation notation;
    double scale;
} FrK3106Format;

gboolean fr_k3106_notation_find(const char *id, FrK3106Notation *notation);
gboolean fr_k3106_scale_parse(const char *text, double *scale, GError **error);
guint fr_k3106_format_words(FrK3106Format format);
gboolean fr_k3106_format_is_scaled(FrK3106Format format);

double fr_k3106_value_number(FrK3106Format format, const guint16 *words);
char *fr_k3106_value_text(FrK3106Format format, const guint16 *words);
/* Refuses what the registers cannot hold exactly; only a float is rounded. */
gboolean fr_k3106_value_parse(FrK3106Format format, const char *text, guint16 *words, GError **error);
