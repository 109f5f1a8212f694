/* The ways in which people, editors and spreadsheets save a file. */
#pragma once

#include <glib.h>

typedef enum {
    FAMILY_SOURCE = 1 << 0,
    FAMILY_JSON = 1 << 1,
    FAMILY_TABLE = 1 << 2,
    FAMILY_HEX = 1 << 3,
} Family;

/* A list of variants ends with one that has no name. Each step is optional. */
typedef struct {
    const char *name;
    Family families;
    const char *pattern, *replacement; /* for g_regex_replace(); ^ and $ match at each line */
    const char *refusal;               /* words of the message; NULL for the clean file's result */
    char *(*rewrite)(const char *text);
    const char *charset;
    const char *words; /* put where the format has room for them */
} Variant;

extern const Variant variants[];

Family family_of(const char *extension, const char *text);
/* The variant as UTF-8, before its charset is applied. */
char *variant_text(const Variant *variant, Family family, const char *clean);
