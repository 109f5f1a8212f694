/* Programs in a line of shorthand, for the editor's tests: "F1x3 5:20 N1 0:0" is a loop of three on counter
 * 1 around outputs 0x5 for 20 tenths, and an end. */
#pragma once

#include "devices/kp32/edit.h"

FrKp32Program *sketch_program(const char *sketch);
void assert_sketch(const FrKp32Program *program, const char *expected);

FrKp32Selection sketch_selection(int first, int last, int column);
void assert_selected(FrKp32Selection selection, guint first, guint last);
