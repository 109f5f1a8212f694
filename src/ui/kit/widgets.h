/* Small things that every view needs. */
#pragma once

#include <adwaita.h>

#define FR_RESOURCE(path) "/org/ferrule/Ferrule/" path

/* The name that a screen reader, and a test, knows a control by. */
void fr_widget_set_name(GtkWidget *widget, const char *name);
/* Names every icon button below `widget` after its tooltip. Call it after gtk_widget_init_template(). */
void fr_widget_name_buttons(GtkWidget *widget);
GtkWidget *fr_icon_button_new(const char *icon, const char *name);

/* Left-aligned and wrapping. `text` may quote a path in any encoding; `css_class` may be NULL. */
GtkWidget *fr_paragraph_new(const char *text, const char *css_class);
/* A row whose texts are not markup. `subtitle` may be NULL. */
GtkWidget *fr_plain_row_new(const char *title, const char *subtitle);

void fr_widget_set_class(GtkWidget *widget, const char *css_class, gboolean on);
/* Empties a GtkBox or a GtkListBox. */
void fr_widget_remove_children(GtkWidget *container);
/* Shows one page and hides the others outright: GTK 4.8 lets a screen reader wander into them. */
void fr_stack_show_only(GtkStack *stack, const char *name);
/* For a text view in a scrolled window, once it has its buffer. GTK 4.8 may otherwise measure new text only
 * as it draws it, too late for the scrollbar, and warn. */
void fr_text_view_measure_before_drawing(GtkTextView *view);
GtkWindow *fr_widget_get_window(GtkWidget *widget);

/* Gives `widget` the actions `prefix.NAME`, called with the widget as their data. */
GActionMap *fr_widget_add_actions(GtkWidget *widget, const char *prefix, const GActionEntry *entries,
                                  int count);
void fr_action_set_enabled(GActionMap *actions, const char *name, gboolean enabled);
/* A shortcut that works anywhere in the window while `widget` is shown, unless the focus takes the key. */
void fr_widget_add_shortcut(GtkWidget *widget, const char *trigger, const char *action);
