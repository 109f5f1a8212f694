/* Rows for a list of FrFields, checked as they are typed.
 *
 * Signals:
 *   changed ()
 */
#pragma once

#include "service/fields.h"

#include <adwaita.h>

#define FR_TYPE_FORM (fr_form_get_type())
G_DECLARE_FINAL_TYPE(FrForm, fr_form, FR, FORM, GtkBox)

GtkWidget *fr_form_new(void);
/* `initial` may be NULL. `fields` must outlive the form. */
void fr_form_add_fields(FrForm *self, const FrField *fields, FrValues *initial);
/* NULL while a value is wrong; the form then says why. */
FrValues *fr_form_dup_values(FrForm *self);
