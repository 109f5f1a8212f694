/* The settings as people see them: one table serves the file, the editor, the review and the sheet. */
#pragma once

#include "k3106/k3106.h"
#include "service/program.h"

typedef enum {
    FR_K3106_SETTING_SPEED,
    FR_K3106_SETTING_ADDRESS,
    FR_K3106_SETTING_NUMBER,
    FR_K3106_SETTING_TIME, /* in byte times */
    FR_K3106_SETTING_PORT,
    FR_K3106_SETTING_IP,
    FR_K3106_SETTING_MASK,
    FR_K3106_SETTING_MAC,
    FR_K3106_SETTING_ROUTES
} FrK3106SettingKind;

/* A list of fields ends with one that has no key. */
typedef struct {
    const char *key;
    const char *title;       /* N_() */
    const char *maker_title; /* its label in the maker's tool */
    FrK3106SettingKind kind;
    gsize offset; /* within its port's part */
} FrK3106Field;

typedef struct {
    const char *key;
    const char *title; /* N_() */
    const FrK3106Field *fields;
    gsize offset;
} FrK3106Section;

/* One for each K3106Way. */
extern const FrK3106Section fr_k3106_sections[K3106_WAYS];

/* One field of one port. */
typedef struct {
    K3106Way way;
    const FrK3106Field *field;
} FrK3106Setting;

FrK3106Setting fr_k3106_setting_find(K3106Way way, const char *key);
/* Its first byte. */
const guint8 *fr_k3106_setting_bytes(const K3106Settings *settings, FrK3106Setting setting);

/* As it is typed; the same in every language. */
char *fr_k3106_setting_text(const K3106Settings *settings, FrK3106Setting setting);
/* Changes nothing on a failure. */
gboolean fr_k3106_setting_parse(K3106Settings *settings, FrK3106Setting setting, const char *text,
                                GError **error);
/* A time in milliseconds, with no unit. */
char *fr_k3106_setting_ms(const K3106Settings *settings, FrK3106Setting setting);
/* What it comes to, translated, such as a time in milliseconds or an address in hexadecimal; or NULL. */
char *fr_k3106_setting_meaning(const K3106Settings *settings, FrK3106Setting setting);

/* N_(): the mode that the master numbers give. */
const char *fr_k3106_mode_name(const K3106BusSettings *bus);

/* Hears of values that are each good but do not go together. */
typedef void (*FrK3106ProblemFunc)(FrK3106Setting setting, FrSeverity severity, const char *message,
                                   gpointer data);
void fr_k3106_settings_check(const K3106Settings *settings, FrK3106ProblemFunc func, gpointer data);

/* The file. Its program's data is a K3106Settings. */
extern const FrFormat fr_k3106_settings_formats[];
extern const FrProgramKind fr_k3106_settings_kind;
GBytes *fr_k3106_settings_write(const K3106Settings *settings);
