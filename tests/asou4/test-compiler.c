/* Compiled shows on the core, against what was drawn, tick by tick. */
#include "bench.h"

#include "devices/asou4/edit.h"

#include <math.h>

#define CUES "time_ms,signal,value\n"

static FrProgram *compile(FrAsou4Show *show, FrDiagnostics *diagnostics)
{
    return fr_program_new(&fr_asou4_device, fr_asou4_device.models, &fr_asou4_show_kind,
                          fr_asou4_compile(show, ASOU4_EXTERNAL_MEMORY, "a", diagnostics));
}

static gboolean uses(const FrProgram *program, Asou4Code code)
{
    const Asou4Command *commands = ((const FrAsou4Program *)program->data)->image.commands;

    for (guint i = 0; i < ASOU4_MOST_COMMANDS; i++)
        if (commands[i].code == code)
            return TRUE;
    return FALSE;
}

static FrAsou4Piece drawn_piece(const FrAsou4Scene *scene, int lane, int tick)
{
    const FrAsou4Block *block = fr_asou4_scene_find(scene, lane, tick);
    int end = scene->length;

    if (block)
        return fr_asou4_block_piece(block, lane, tick);
    for (guint i = 0; i < scene->blocks->len; i++) {
        block = fr_asou4_scene_block(scene, i);
        if (fr_asou4_block_has_lane(block, lane) && block->start > tick)
            end = MIN(end, block->start);
    }
    return (FrAsou4Piece){tick, end};
}

/* Checks the ticks from `first` up to `last`. A steady level must be exact, and a fade within one level. */
static void assert_follows(const FrProgram *program, guint index, int first, int last)
{
    const FrAsou4Scene *scene = ((const FrAsou4Program *)program->data)->show->scenes->pdata[index];
    g_autoptr(FrSim) sim = fr_sim_new(&asou4_core, program->model->core_model);
    FrAsou4Piece pieces[ASOU4_OUTPUTS] = {{0}};

    fr_asou4_simulate_from(program, sim, index + 1);
    for (int tick = first; tick < last; tick++) {
        int within = scene->loops ? tick % scene->length : MIN(tick, scene->length - 1);

        fr_sim_run_until(sim, (gint64)tick * ASOU4_TICK_MS);
        for (int lane = 0; lane < ASOU4_OUTPUTS; lane++) {
            FrAsou4Piece *piece = &pieces[lane];

            if (within < piece->start || within >= piece->end)
                *piece = drawn_piece(scene, lane, within);

            double drawn = scene->loops || tick == within ? fr_asou4_piece_level(*piece, within) : piece->to;
            guint level = unit_of(sim)->sequencer.levels[lane];
            if (fabs(level - drawn) > (piece->from == piece->to ? 0 : 1))
                g_error("Scene %u, tick %d, output %d: %u, not %g", index + 1, tick, lane + 1, level, drawn);
        }
    }
    g_assert_cmpuint(unit_of(sim)->sequencer.fault.error, ==, 0);
}

static FrAsou4Block random_block(GRand *random, int span, int longest, int grid)
{
    FrAsou4Kind kind = g_rand_int_range(random, 0, grid % 2 ? FR_ASOU4_KINDS : FR_ASOU4_CHASE);
    int least = fr_asou4_kind_is_effect(kind) ? 2 : 1,
        lane = g_rand_int_range(random, 0, ASOU4_OUTPUTS - least + 1);
    FrAsou4Block block = fr_asou4_block_new(
        kind, lane, least == 1 ? 1 : g_rand_int_range(random, 2, ASOU4_OUTPUTS - lane + 1),
        g_rand_int_range(random, 0, span) * grid, g_rand_int_range(random, 1, longest) * grid);

    for (int i = 0; i < FR_ASOU4_SETTINGS; i++) {
        const FrAsou4SettingInfo *info = &fr_asou4_settings[i];
        if (g_rand_boolean(random))
            block.values[i] = g_rand_int_range(random, info->min, MIN(info->max, MAX(longest / 3, 60)) + 1);
    }
    return block;
}

static FrAsou4Scene *random_scene(GRand *random)
{
    FrAsou4Scene *scene = fr_asou4_scene_new("");
    int longest = 3 << g_rand_int_range(random, 0, 9), grid = g_rand_int_range(random, 1, 5);

    scene->length = g_rand_int_range(random, 1, longest * 4);
    scene->loops = g_rand_boolean(random);
    scene->follows_tempo = g_rand_int_range(random, 0, 4) == 0;
    for (int i = g_rand_int_range(random, 0, 20); i > 0; i--)
        fr_asou4_add_block(scene, random_block(random, longest * 2, longest, grid));
    fr_asou4_select_all(scene, TRUE);

    g_autoptr(FrAsou4Scene) copied = fr_asou4_copy_selection(scene);
    for (int i = g_rand_int_range(random, -2, 3); i > 0; i--)
        fr_asou4_paste(scene, copied, scene->length + g_rand_int_range(random, 0, 2) * 7, 0);
    return scene;
}

static void test_random_shows(void)
{
    static const Asou4Code doubtful[] = {ASOU4_SHL0, ASOU4_SHR0, ASOU4_SHL1, ASOU4_SHR1,
                                         ASOU4_ROL,  ASOU4_ROR,  ASOU4_JNZ};
    guint crossing = 0, calling = 0;

    for (guint32 seed = 0; seed < (g_test_thorough() ? 5000 : 100); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
        FrAsou4Show *show = fr_asou4_show_new();

        for (int i = g_rand_int_range(random, 1, seed % 8 ? 4 : 17); i > 0; i--)
            g_ptr_array_add(show->scenes, random_scene(random));

        g_autoptr(FrProgram) program = compile(show, diagnostics);
        g_autofree char *text = fr_asou4_write_listing(program->data);
        g_autofree char *problems = test_problems(&fr_asou4_device, NULL, "a.ou4", text);

        g_test_message("seed %u", seed);
        g_assert_cmpuint(fr_diagnostics_count(diagnostics), ==, 0);
        g_assert_cmpstr(problems, ==, "");
        for (guint i = 0; i < show->scenes->len; i++)
            assert_follows(program, i, 0, ((const FrAsou4Scene *)show->scenes->pdata[i])->length * 2 + 3);
        for (gsize i = 0; i < G_N_ELEMENTS(doubtful); i++)
            g_assert_false(uses(program, doubtful[i]));
        crossing += uses(program, ASOU4_JUMPSEG);
        calling += uses(program, ASOU4_CALL);
    }
    g_assert_cmpuint(crossing, >, 5);
    g_assert_cmpuint(calling, >, 5);
}

static FrAsou4Scene *add_scene(FrAsou4Show *show, int length, gboolean loops)
{
    FrAsou4Scene *scene = fr_asou4_scene_new("");

    scene->length = length;
    scene->loops = loops;
    g_ptr_array_add(show->scenes, scene);
    return scene;
}

static void test_no_drift_over_hours(void)
{
    const int day = 24 * 3600 * FR_ASOU4_TICKS_PER_SECOND;
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    FrAsou4Show *show = fr_asou4_show_new();
    FrAsou4Scene *round = add_scene(show, 7919, TRUE), *slow = add_scene(show, day, FALSE);

    fr_asou4_add_block(round, fr_asou4_block_new(FR_ASOU4_FADE, 0, 1, 13, 7001));
    fr_asou4_add_block(round, fr_asou4_block_new(FR_ASOU4_FADE, 1, 1, 257, 521));
    fr_asou4_add_block(round, fr_asou4_block_new(FR_ASOU4_BLINK, 2, 1, 4999, 333));
    fr_asou4_add_block(slow, fr_asou4_block_new(FR_ASOU4_FADE, 0, 1, 1, 200003));
    fr_asou4_add_block(slow, fr_asou4_block_new(FR_ASOU4_ON, 1, 1, day - 97, 1));

    g_autoptr(FrProgram) program = compile(show, diagnostics);
    assert_follows(program, 0, day, day + 8000);
    assert_follows(program, 1, 0, 200010);
    assert_follows(program, 1, day - 100, day + 100);
    g_assert_cmpuint(((const FrAsou4Program *)program->data)->used, <, 80);
}

static void test_tempo_switches(void)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    FrAsou4Show *show = fr_asou4_show_new();

    for (int i = 0; i < 2; i++)
        fr_asou4_add_block(add_scene(show, 2000, FALSE), fr_asou4_block_new(FR_ASOU4_ON, 0, 1, 1000, 1000));
    ((FrAsou4Scene *)show->scenes->pdata[1])->follows_tempo = TRUE;

    g_autoptr(FrProgram) program = compile(show, diagnostics);
    for (guint i = 0; i < 2; i++) {
        g_autoptr(FrSim) sim = fr_sim_new(&asou4_core, ASOU4_MODEL_E);

        fr_asou4_board.drive(sim, FR_SIGNAL(FR_ASOU4_SWITCH, 3), 1);
        fr_asou4_simulate_from(program, sim, i + 1);
        g_autofree char *levels = follow_levels(sim, 100000);
        g_assert_cmpstr(levels, ==, i == 0 ? "0:0,0,0,0 10000:60,0,0,0" : "0:0,0,0,0 50000:60,0,0,0");
    }
}

typedef struct {
    GString *text;
    int ms, levels[ASOU4_OUTPUTS];
} Sheet;

/* Writes the rows just as `trace` would. */
static void add_cue(Sheet *sheet, guint bits, int level, int ticks)
{
    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++) {
        int wanted = bits >> lane & 1 ? level : 0;

        if (sheet->ms == 0 || wanted != sheet->levels[lane])
            g_string_append_printf(sheet->text, "%d,out%d,%d\n", sheet->ms, lane + 1, wanted);
        sheet->levels[lane] = wanted;
    }
    sheet->ms += ticks * ASOU4_TICK_MS;
}

/* Returns the commands that it takes, and frees the sheet. */
static guint assert_sheet_plays(Sheet *sheet, const char *model)
{
    g_autofree char *rows = g_string_free(sheet->text, FALSE);
    g_autofree char *text = g_strconcat(CUES, rows, NULL);
    g_autoptr(FrProgram) program = test_program(&fr_asou4_device, model, "a.csv", text);
    g_autofree char *trace = test_trace(program, "out1..4", sheet->ms + 5000, NULL);
    guint used = ((const FrAsou4Program *)program->data)->used;

    g_assert_true(g_str_equal(trace, rows));
    g_test_message("%u commands", used);
    return used;
}

static void test_chases_are_small(void)
{
    static const int cases[][4] = {
        {5000, 60, 10, 16}, {4003, 35, 733, 40}, {1021, 60, 1, 14}, {1025, 60, 1, 16}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        Sheet sheet = {g_string_new(NULL)};

        for (int step = 0; step < cases[i][0]; step++)
            add_cue(&sheet, 1U << step % 4, cases[i][1], cases[i][2]);
        g_assert_cmpuint(assert_sheet_plays(&sheet, "S"), <=, cases[i][3]);
    }
}

static void test_counts_beyond_two_registers(void)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    FrAsou4Show *show = fr_asou4_show_new();
    FrAsou4Block blink = fr_asou4_block_new(FR_ASOU4_BLINK, 0, 1, 0, 2 * 65300);

    blink.values[FR_ASOU4_ON_TIME] = blink.values[FR_ASOU4_OFF_TIME] = 1;
    fr_asou4_add_block(add_scene(show, blink.length + 50, TRUE), blink);

    g_autoptr(FrProgram) program = compile(show, diagnostics);
    assert_follows(program, 0, blink.length - 100, blink.length + 100);
    g_assert_cmpuint(((const FrAsou4Program *)program->data)->used, <, 20);
}

static void add_motif(Sheet *sheet, guint32 motif, int steps)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(motif);

    for (int i = 0; i < steps; i++)
        add_cue(sheet, (guint)g_rand_int_range(random, 0, 16), ASOU4_FULL, g_rand_int_range(random, 1, 99));
}

static void test_motifs_become_calls(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Sheet sheet = {g_string_new(NULL)};

    for (int i = 0; i < 60; i++)
        add_motif(&sheet, (guint32)g_rand_int_range(random, 0, 3), 20);
    g_assert_cmpuint(assert_sheet_plays(&sheet, "S"), <=, 130);
}

static void test_loops_cross_segments(void)
{
    for (int steps = 255; steps < 300; steps++) {
        Sheet sheet = {g_string_new(NULL)};

        for (int i = 0; i < 4; i++)
            add_motif(&sheet, 5, steps);
        g_assert_cmpuint(assert_sheet_plays(&sheet, "E"), <=, 2 * steps + 20);
    }
}

static void test_what_does_not_fit(void)
{
    Sheet sheet = {g_string_new(CUES)};

    add_cue(&sheet, 1, ASOU4_FULL, 91000);
    for (int i = 0; i < 200; i++)
        add_cue(&sheet, 2U + i % 2, ASOU4_FULL, 1 + i % 97 + i / 97 * 3 % 2);
    add_motif(&sheet, 1, 100);

    g_autofree char *text = g_string_free(sheet.text, FALSE);
    g_autofree char *problems = test_problems(&fr_asou4_device, "S", "a.csv", text);
    g_assert_true(g_regex_match_simple(
        "^a.csv:\\d+:1: error: The show does not fit: it needs \\d+ commands, \\d+ more than "
        "the 150 .* the part from 15:.* to 17:",
        problems, 0, 0));
}

static void test_full_memory(void)
{
    Sheet sheet = {g_string_new(NULL)};

    add_motif(&sheet, 9, 2680);

    g_autofree char *text = g_strconcat(CUES, sheet.text->str, NULL);
    g_autoptr(FrSource) source = fr_source_new_from_text("a.csv", text);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    FrAsou4Show *show = fr_asou4_cue_sheet_read(source, diagnostics);
    clock_t began = clock();
    g_autoptr(FrProgram) program = compile(show, diagnostics);

    g_test_message("compiled in %.0f ms", 1000.0 * (double)(clock() - began) / CLOCKS_PER_SEC);
    g_assert_cmpuint(assert_sheet_plays(&sheet, "E"), >, 9 * ASOU4_SEGMENT_COMMANDS);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/random-shows", test_random_shows);
    g_test_add_func("/no-drift-over-hours", test_no_drift_over_hours);
    g_test_add_func("/tempo-switches", test_tempo_switches);
    g_test_add_func("/chases-are-small", test_chases_are_small);
    g_test_add_func("/counts-beyond-two-registers", test_counts_beyond_two_registers);
    g_test_add_func("/motifs-become-calls", test_motifs_become_calls);
    g_test_add_func("/loops-cross-segments", test_loops_cross_segments);
    g_test_add_func("/what-does-not-fit", test_what_does_not_fit);
    g_test_add_func("/full-memory", test_full_memory);
    return g_test_run();
}
