/* Plays the program that the cursor is in, with a lamp under each of the grid's outputs. */
#pragma once

#include "ui/kp32/grid.h"

#define FR_TYPE_KP32_PREVIEW (fr_kp32_preview_get_type())
G_DECLARE_FINAL_TYPE(FrKp32Preview, fr_kp32_preview, FR, KP32_PREVIEW, GtkBox)

FrKp32Preview *fr_kp32_preview_new(FrKp32Sheet *sheet, FrKp32Grid *grid);

/* From the moment at which the cursor's line is first reached. */
void fr_kp32_preview_play_from_cursor(FrKp32Preview *self);
