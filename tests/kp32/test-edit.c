#include "devices/kp32/cells.h"
#include "devices/kp32/device.h"
#include "devices/kp32/outline.h"
#include "sketch.h"
#include "support/checks.h"

#define ROWS(first, last) sketch_selection(first, last, FR_KP32_COLUMN_LINE)
#define OUT(number) (FR_KP32_COLUMN_OUTPUT + (number)-1)

/* Each row as start/total, after a `>` for each loop around it. */
static void assert_outline(const char *sketch, const char *expected)
{
    g_autoptr(FrKp32Program) program = sketch_program(sketch);
    g_autoptr(GArray) outline = fr_kp32_outline(program);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < outline->len; i++) {
        const FrKp32Step *step = fr_kp32_step(outline, i);
        g_string_append_printf(text, "%.*s%d/%d ", (int)step->depth, ">>>>", (int)step->start,
                               (int)step->total);
    }
    g_assert_cmpstr(g_strchomp(text->str), ==, expected);
}

static void test_outline(void)
{
    assert_outline("1:10 F1x3 F2x2 2:5 N2 4:1 N1 0:0", "0/43 10/43 >10/43 >>10/43 >15/43 >20/43 21/43 43/43");
    assert_outline("1:10 0:0 2:7 0:0", "0/10 10/10 0/7 7/7");
    assert_outline("F1x5 1:10 0:0 2:3 N1 0:0", "0/10 >0/10 >10/10 >0/3 3/3 3/3");
    assert_outline("F1x2 F2x9 1:10 N1 N2", "0/20 >0/20 >0/20 10/20 20/20");
    assert_outline("", "");
}

static void assert_time(gint64 tenths, const char *expected)
{
    g_autofree char *text = fr_kp32_format_time(tenths);
    g_assert_cmpstr(text, ==, expected);
}

static void test_long_times(void)
{
    g_autoptr(FrKp32Program) program =
        sketch_program("F1x9999 F2x9999 F3x9999 F4x9999 1:9999 0:1 N4 N3 N2 N1 0:0");
    g_autoptr(GArray) outline = fr_kp32_outline(program);

    assert_time(fr_kp32_step(outline, 0)->total, "100+ years");
    assert_time(fr_kp32_step(outline, 3)->loop, "115 d 17 h");
    assert_time(G_GINT64_CONSTANT(1000000000), "3 years");
    assert_time(36005, "1:00:00.5");
    g_assert_cmpint(fr_kp32_preview_length(program, outline, 0), ==, 200000000);
}

static FrKp32Selection random_rows(GRand *random, const FrKp32Program *program)
{
    int end = (int)program->rows->len - 1, first = g_rand_int_range(random, 0, end);
    return ROWS(first, g_rand_int_range(random, first, end));
}

/* Wrapping never makes an error, and the core reaches every state just when the outline says. */
static void test_outline_agrees_with_the_core(void)
{
    for (guint32 seed = 0; seed < 100; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(FrKp32Program) program = sketch_program("1:3 2:5 3:7 4:11 5:13 6:17 0:0");
        g_autoptr(FrSim) sim = fr_sim_new(&kp32_core, 0);
        const Kp32 *unit = fr_sim_state(sim);

        for (int i = 0; i < 6; i++) {
            FrKp32Selection selection = random_rows(random, program);
            fr_kp32_edit_wrap(program, &selection, NULL);
        }

        g_autofree char *text = fr_kp32_write_text(program);
        g_autoptr(FrProgram) checked = test_program(&fr_kp32_device, NULL, "a.kp32", text);
        g_autoptr(GArray) outline = fr_kp32_outline(program);

        fr_kp32_simulate(checked, sim, 0);
        for (guint i = 0; i < outline->len; i++) {
            if (fr_kp32_row(program, i)->line.command != KP32_STATE)
                continue;
            while (unit->line != i)
                fr_sim_run_until(sim, fr_sim_next_event(sim));
            g_assert_cmpint(fr_sim_now(sim), ==, fr_kp32_step(outline, i)->start * 100);
        }
        g_assert_cmpint(fr_sim_now(sim), ==, fr_kp32_preview_length(program, outline, 0));
    }
}

static void test_switch(void)
{
    g_autoptr(FrKp32Program) program = sketch_program("1:1 F1x2 2:2 N1 0:0");
    FrKp32Selection block = {{2, OUT(3)}, {0, OUT(2)}}, last = {{4, OUT(32)}, {4, FR_KP32_COLUMN_COMMENT}};

    g_assert_false(fr_kp32_selection_is_on(program, block));
    fr_kp32_edit_switch(program, block, TRUE);
    fr_kp32_edit_switch(program, last, TRUE);
    assert_sketch(program, "7:1 F1x2 6:2 N1 80000000:0");
    g_assert_true(fr_kp32_selection_is_on(program, block));
    fr_kp32_edit_switch(program, block, FALSE);
    assert_sketch(program, "1:1 F1x2 0:2 N1 80000000:0");
}

static void test_insert(void)
{
    static const struct {
        const char *before;
        int first, last;
        FrKp32Insertion what;
        const char *after;
    } cases[] = {
        {"1:1 2:2 0:0", 0, 1, FR_KP32_INSERT_BELOW, "1:1 2:2 0:10 0:10 0:0"},
        {"1:1 2:2 0:0", 0, 0, FR_KP32_INSERT_ABOVE, "0:10 1:1 2:2 0:0"},
        {"1:1 0:0", 1, 1, FR_KP32_INSERT_BELOW, "1:1 0:10 0:0"},
        {"1:1 0:0", 1, 1, FR_KP32_INSERT_END, "1:1 0:0 0:0"},
        {"", 0, 0, FR_KP32_INSERT_BELOW, "0:10"},
        {"F3x2 1:1 0:0", 1, 1, FR_KP32_INSERT_NEXT, "F3x2 1:1 N3 0:0"},
        {"1:1 N4 0:0", 0, 0, FR_KP32_INSERT_FOR, "F4x2 1:1 N4 0:0"},
        {"F1x2 1:1 N1", 1, 1, FR_KP32_INSERT_FOR, "F1x2 F2x2 1:1 N1"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(FrKp32Program) program = sketch_program(cases[i].before);
        FrKp32Selection selection = ROWS(cases[i].first, cases[i].last);

        fr_kp32_edit_insert(program, &selection, cases[i].what);
        assert_sketch(program, cases[i].after);
    }
}

static void test_move_duplicate_delete(void)
{
    g_autoptr(FrKp32Program) program = sketch_program("1:1 2:2 3:3 0:0");
    FrKp32Selection selection = ROWS(2, 1);

    fr_kp32_edit_move(program, &selection, -5);
    assert_sketch(program, "2:2 3:3 1:1 0:0");
    fr_kp32_edit_duplicate(program, &selection);
    assert_sketch(program, "2:2 3:3 2:2 3:3 1:1 0:0");
    assert_selected(selection, 2, 3);
    fr_kp32_edit_move(program, &selection, 9);
    assert_sketch(program, "2:2 3:3 1:1 0:0 2:2 3:3");
    fr_kp32_edit_delete(program, &selection);
    assert_selected(selection, 3, 3);

    selection = ROWS(0, 3);
    for (int i = 0; i < 2; i++)
        fr_kp32_edit_delete(program, &selection);
    fr_kp32_edit_duplicate(program, &selection);
    fr_kp32_edit_move(program, &selection, 1);
    assert_sketch(program, "");
}

static void test_heading_stays_with_its_row(void)
{
    g_autoptr(FrProgram) read = test_program(
        &fr_kp32_device, NULL, "a.kp32", "; About\nS 00 00 00 00 01 0010\n; Last\nS 00 00 00 00 00 0000\n");
    g_autoptr(FrKp32Program) program = fr_kp32_program_copy(read->data);
    FrKp32Selection selection = ROWS(1, 1);

    fr_kp32_edit_move(program, &selection, -1);

    g_autofree char *text = fr_kp32_write_text(program);
    g_autoptr(FrProgram) reread = test_program(&fr_kp32_device, NULL, "a.kp32", text);
    const FrKp32Program *moved = reread->data;

    g_assert_cmpstr(moved->description, ==, "About");
    g_assert_cmpstr(fr_kp32_row(moved, 0)->heading, ==, "Last");
}

static void test_loops(void)
{
    g_autoptr(FrKp32Program) program = sketch_program("1:1 2:2 0:0");
    FrKp32Selection selection = ROWS(0, 2);
    GError *error = NULL;

    g_assert_true(fr_kp32_edit_wrap(program, &selection, NULL));
    assert_sketch(program, "F1x2 1:1 2:2 N1 0:0");
    selection = ROWS(2, 2);
    g_assert_true(fr_kp32_edit_wrap(program, &selection, NULL));
    selection = ROWS(1, 2);
    g_assert_true(fr_kp32_edit_wrap(program, &selection, NULL));
    g_assert_true(fr_kp32_edit_wrap(program, &selection, NULL));
    assert_sketch(program, "F1x2 F4x2 F3x2 1:1 F2x2 2:2 N2 N3 N4 N1 0:0");

    g_assert_false(fr_kp32_edit_wrap(program, &selection, &error));
    assert_fails(error, FR_ERROR_INVALID, "All four counters");
    selection = ROWS(10, 10);
    g_assert_false(fr_kp32_edit_wrap(program, &selection, &error));
    assert_fails(error, FR_ERROR_INVALID, "Line 10 ends the program");

    fr_kp32_edit_unwrap(program, &selection);
    selection = ROWS(7, 7);
    fr_kp32_edit_unwrap(program, &selection);
    assert_sketch(program, "F1x2 F4x2 1:1 F2x2 2:2 N2 N4 N1 0:0");
    assert_selected(selection, 2, 5);
}

static void test_typing(void)
{
    g_autoptr(FrKp32Program) program = sketch_program("F1x2 5:1 N1 0:0");
    const FrKp32Cell repeats = {0, FR_KP32_COLUMN_VALUE}, seconds = {1, FR_KP32_COLUMN_VALUE};
    GError *error = NULL;

    g_assert_true(fr_kp32_cell_set(program, (FrKp32Cell){2, FR_KP32_COLUMN_COMMAND}, "3", NULL));
    g_assert_true(fr_kp32_cell_set(program, repeats, "9999", NULL));
    g_assert_true(fr_kp32_cell_set(program, seconds, "2000,5", NULL));
    g_assert_false(fr_kp32_cell_set(program, seconds, "0.25", &error));
    assert_fails(error, FR_ERROR_INVALID, "finer than the step of 0.1");
    g_assert_false(fr_kp32_cell_set(program, repeats, "0", &error));
    assert_fails(error, FR_ERROR_INVALID, "from 1 to 9999");
    assert_sketch(program, "F3x9999 5:9999 5:9999 5:7 N3 0:0");
    g_assert_null(fr_kp32_cell_text(program, (FrKp32Cell){4, FR_KP32_COLUMN_VALUE}));
}

static void test_descriptions(void)
{
    static const struct {
        FrKp32Cell cell;
        const char *words;
    } cases[] = {
        {{1, OUT(3)}, "Line 1, output 3 (Pump): on"},
        {{1, OUT(2)}, "Line 1, output 2: off"},
        {{0, OUT(2)}, "Line 0: repeat 2 times (counter 1)"},
        {{1, FR_KP32_COLUMN_VALUE}, "Seconds of line 1: 2.5"},
        {{3, FR_KP32_COLUMN_START}, "Line 3 starts at 0:05.0"},
        {{3, FR_KP32_COLUMN_COMMENT}, "Comment on line 3: none"},
    };
    g_autoptr(FrKp32Program) program = sketch_program("F1x2 5:25 N1 0:0");
    g_autoptr(GArray) outline = fr_kp32_outline(program);

    g_assert_true(fr_kp32_cell_set(program, (FrKp32Cell){FR_KP32_HEADER_ROW, OUT(3)}, " Pump ", NULL));
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *words = fr_kp32_cell_describe(program, outline, cases[i].cell);
        g_assert_cmpstr(words, ==, cases[i].words);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/outline", test_outline);
    g_test_add_func("/long-times", test_long_times);
    g_test_add_func("/outline-agrees-with-the-core", test_outline_agrees_with_the_core);
    g_test_add_func("/switch", test_switch);
    g_test_add_func("/insert", test_insert);
    g_test_add_func("/move-duplicate-delete", test_move_duplicate_delete);
    g_test_add_func("/heading-stays-with-its-row", test_heading_stays_with_its_row);
    g_test_add_func("/loops", test_loops);
    g_test_add_func("/typing", test_typing);
    g_test_add_func("/descriptions", test_descriptions);
    return g_test_run();
}
