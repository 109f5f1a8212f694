#include "sketch.h"
#include "support/checks.h"

#define BEFORE "1:1 F1x2 2:2 N1 0:0"

enum {
    LINE = FR_KP32_COLUMN_LINE,
    SECONDS = FR_KP32_COLUMN_VALUE,
    OUT1 = FR_KP32_COLUMN_OUTPUT,
    COMMENT = FR_KP32_COLUMN_COMMENT
};

static FrKp32Program *pasted(const char *sketch, FrKp32Selection selection, const char *text)
{
    FrKp32Program *program = sketch_program(sketch);
    g_autoptr(GError) error = NULL;

    fr_kp32_edit_paste(program, &selection, text, &error);
    g_assert_no_error(error);
    return program;
}

static void test_rows_in_every_form(void)
{
    static const char *const texts[] = {
        "S 00 00 00 00 05 0025 ; Fill\r\ns00000000020010\r\n",
        "command\tseconds\tout1\tout2\tout3\tcomment\nstate\t2.5\t1\t\tx\tFill\nstate\t1\t\t1\t\t\n",
        "Tank\r\n\r\nOut 3\tOut 2\tOut 1\tSeconds\tComment\r\n1\t0\t1\t2,5\tFill\r\n0\t1\t0\t1\t\r\n",
        "state\t2.5\t\t\t1\t\t1\tFill\nstate\t1\t\t\t\t1\n",
        "state,2.5,,,1,,1,Fill\nstate,1,,,,1,,\n",
        "2,5\tx\t\tх\tFill\n1\t\tx\t\t\n",
        "2,5;1;0;1;Fill\n1;0;1;0",
    };
    static const int columns[] = {LINE, SECONDS, OUT1 + 4};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(columns); j++) {
            g_autoptr(FrKp32Program) program = pasted("0:0", sketch_selection(0, 0, columns[j]), texts[i]);
            assert_sketch(program, "5:25 2:10 0:0");
            g_assert_cmpstr(fr_kp32_row(program, 0)->comment, ==, "Fill");
        }
    }
}

static void test_placing(void)
{
    static const struct {
        const char *before;
        int first, last, column;
        const char *text, *after;
    } cases[] = {
        {BEFORE, 1, 3, LINE, "F 2 0009", "1:1 F2x9 0:0"},
        {BEFORE, 0, 4, LINE, "1500\t1", "1:9999 1:5001"},
        {BEFORE, 0, 0, LINE, "3\t1\tseconds", "1:30 " BEFORE},
        {"0:10 0:0", 1, 1, LINE, "2\t1\n0\t0\n", "1:20 0:0"},
        {"", 0, 0, OUT1, "1\t1", "3:10"},
        {BEFORE, 0, 0, OUT1 + 1, "1\tx\n\t\n", "7:1 F1x2 0:2 N1 0:0"},
        {BEFORE, 2, 2, OUT1, "1\n\n1\n", "1:1 F1x2 3:2 N1 0:10 1:10 0:0"},
        {BEFORE, 0, 0, SECONDS, "1000\n0,5\n", "1:9999 1:1 F1x2 2:5 N1 0:0"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(FrKp32Program) program = pasted(
            cases[i].before, sketch_selection(cases[i].first, cases[i].last, cases[i].column), cases[i].text);
        assert_sketch(program, cases[i].after);
    }
}

static void test_words(void)
{
    g_autoptr(FrKp32Program) named =
        pasted(BEFORE, sketch_selection(0, 0, LINE), "seconds\tout2 (Fan)\n1\t1\n");
    g_autoptr(FrKp32Program) commented =
        pasted(BEFORE, sketch_selection(0, 0, COMMENT), "Fill; stir\nTwice\n");

    g_assert_cmpstr(named->names[1], ==, "Fan");
    g_assert_cmpstr(fr_kp32_row(commented, 0)->comment, ==, "Fill; stir");
    g_assert_cmpstr(fr_kp32_row(commented, 1)->comment, ==, "Twice");
}

static void test_refusals(void)
{
    static const struct {
        int column;
        const char *text, *cause;
    } cases[] = {
        {LINE, "1\t1\n0.25\t1\n", "row 2: seconds: “0.25” is finer"},
        {LINE, "seconds\tout1\n1\t7\n", "row 2: out1: “7” is neither on"},
        {LINE, "1\t1\t2\n", "row 1: out2: “2” is neither on"},
        {LINE, "S 00 00 00 0G 01 0010", "row 1: A state needs four output bytes"},
        {LINE, "Dear Sir", "“Dear Sir” is not a number"},
        {LINE, "\n\n", "no lines of a program"},
        {LINE, "", "no text"},
        {OUT1, "1\t1\n1\tmaybe\n", "row 2: “maybe” is neither on"},
        {OUT1 + 31, "1\t1", "past output 32"},
        {COMMENT, "a\nb\nc\nd\ne\nf", "more comments"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(FrKp32Program) program = sketch_program(BEFORE);
        FrKp32Selection selection = sketch_selection(0, 0, cases[i].column);
        GError *error = NULL;

        g_assert_false(fr_kp32_edit_paste(program, &selection, cases[i].text, &error));
        assert_fails(error, FR_ERROR_INVALID, cases[i].cause);
    }
}

static void test_through_a_spreadsheet(void)
{
    g_autoptr(FrKp32Program) program = sketch_program("F2x7 80000001:25 N2 0:0");
    static const char *const comments[] = {"x", "=1, \"a\"\tb", "command"};

    for (guint i = 0; i < G_N_ELEMENTS(comments); i++)
        fr_kp32_row(program, i)->comment = g_strdup(comments[i]);

    g_autofree char *cells = fr_kp32_write_cells(program), *before = fr_kp32_write_text(program);
    g_autoptr(FrKp32Program) back = pasted("", sketch_selection(0, 0, OUT1), cells);
    g_autofree char *after = fr_kp32_write_text(back);

    g_assert_true(g_str_has_prefix(cells, "for\t\t2\t7\t"));
    g_assert_cmpstr(after, ==, before);
}

/* Whatever is pasted, it is refused with a cause or leaves a selection inside the table. */
static void test_any_text(void)
{
    static const char *const pieces[] = {"\t",    "\t",      "\n",   "\n",  "1",     "0",
                                         "x",     ",",       ";",    "\"",  "2000",  "for",
                                         "state", "seconds", "out1", "N 1", "S 00 ", "é"};

    for (guint32 seed = 0; seed < 2000; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(FrKp32Program) program = sketch_program(seed % 10 ? BEFORE : "F1x2 N1");
        g_autoptr(GString) text = g_string_new(NULL);
        g_autoptr(GError) error = NULL;
        FrKp32Selection selection = sketch_selection((int)(seed % program->rows->len), 1,
                                                     seed % 7 ? g_rand_int_range(random, 2, 5) : COMMENT);

        for (int i = g_rand_int_range(random, 1, 9); i > 0; i--)
            g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        if (fr_kp32_edit_paste(program, &selection, text->str, &error))
            g_assert_cmpuint(fr_kp32_selection_last(selection), <, program->rows->len);
        else
            g_assert_error(error, FR_ERROR, FR_ERROR_INVALID);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/rows-in-every-form", test_rows_in_every_form);
    g_test_add_func("/placing", test_placing);
    g_test_add_func("/words", test_words);
    g_test_add_func("/refusals", test_refusals);
    g_test_add_func("/through-a-spreadsheet", test_through_a_spreadsheet);
    g_test_add_func("/any-text", test_any_text);
    return g_test_run();
}
