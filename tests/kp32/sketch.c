#include "sketch.h"

static Kp32Line sketch_line(const char *word)
{
    char *rest;

    if (*word == 'N')
        return (Kp32Line){.command = KP32_NEXT, .counter = (guint8)(word[1] - '0')};
    if (*word == 'F')
        return (Kp32Line){.command = KP32_FOR,
                          .counter = (guint8)(word[1] - '0'),
                          .count = (guint16)g_ascii_strtoull(word + 3, NULL, 10)};

    guint32 outputs = (guint32)g_ascii_strtoull(word, &rest, 16);
    return (Kp32Line){.outputs = outputs, .count = (guint16)g_ascii_strtoull(rest + 1, NULL, 10)};
}

FrKp32Program *sketch_program(const char *sketch)
{
    FrKp32Program *program = fr_kp32_program_new();
    g_auto(GStrv) words = g_strsplit(sketch, " ", -1);

    for (guint i = 0; words[i]; i++)
        fr_kp32_program_insert(program, i, &(FrKp32Row){.line = sketch_line(words[i])});
    return program;
}

void assert_sketch(const FrKp32Program *program, const char *expected)
{
    g_autoptr(GString) sketch = g_string_new(NULL);

    for (guint i = 0; i < program->rows->len; i++) {
        Kp32Line line = fr_kp32_row(program, i)->line;
        if (line.command == KP32_STATE)
            g_string_append_printf(sketch, "%x:%u ", line.outputs, line.count);
        else if (line.command == KP32_FOR)
            g_string_append_printf(sketch, "F%ux%u ", line.counter, line.count);
        else
            g_string_append_printf(sketch, "N%u ", line.counter);
    }
    g_assert_cmpstr(g_strchomp(sketch->str), ==, expected);
}

FrKp32Selection sketch_selection(int first, int last, int column)
{
    return (FrKp32Selection){{first, column}, {last, column}};
}

void assert_selected(FrKp32Selection selection, guint first, guint last)
{
    g_assert_cmpuint(fr_kp32_selection_first(selection), ==, first);
    g_assert_cmpuint(fr_kp32_selection_last(selection), ==, last);
}
