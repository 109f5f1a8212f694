/* Questions and file choosers. `parent` is any widget in a window. Each is modal, and calls back only for a
 * yes, and only while `parent` lives. */
#pragma once

#include "base/facts.h"
#include "service/program.h"

#include <adwaita.h>

typedef void (*FrConfirmFunc)(GtkWidget *parent, gpointer data);
typedef void (*FrPathFunc)(GtkWidget *parent, const char *path, gpointer data);
typedef void (*FrValuesFunc)(GtkWidget *parent, FrValues *values, gpointer data);

/* Not yet presented, and with the one response "close". `body` may be NULL. */
AdwMessageDialog *fr_dialog_new(GtkWidget *parent, const char *heading, const char *body,
                                const char *close_label);
void fr_dialog_tell(GtkWidget *parent, const char *heading, const char *body);
void fr_dialog_show_facts(GtkWidget *parent, const char *heading, const FrFacts *facts);

/* `verb` is the label of the button that goes ahead. `free_data` may be NULL. */
void fr_dialog_confirm(GtkWidget *parent, const char *heading, const char *body, const char *verb,
                       FrConfirmFunc func, gpointer data, GDestroyNotify free_data);
/* `body` and `initial` may be NULL. */
void fr_dialog_ask_values(GtkWidget *parent, const char *heading, const char *body, const char *verb,
                          const FrField *fields, FrValues *initial, FrValuesFunc func, gpointer data,
                          GDestroyNotify free_data);

/* The file's path; or NULL, after telling the user that it is not on this computer. */
const char *fr_dialog_require_path(GtkWidget *parent, GFile *file);

/* Both take `filter`, which may be NULL. A `name` that is a whole path suggests the folder too. */
void fr_dialog_open_file(GtkWidget *parent, const char *title, GtkFileFilter *filter, FrPathFunc func,
                         gpointer data);
void fr_dialog_save_file(GtkWidget *parent, const char *title, const char *name, GtkFileFilter *filter,
                         FrPathFunc func, gpointer data);

GtkFileFilter *fr_filter_for_extension(const char *title, const char *extension);
/* Every format that the device reads. */
GtkFileFilter *fr_filter_for_device(const FrDevice *device);
