/* Show files, cue sheets, and the edits that the timeline makes. */
#include "bench.h"

#include "devices/asou4/edit.h"
#include "service/simulate.h"

#define SHOW(blocks)                                                                                         \
    "{\"format\": \"ferrule-asou4-show\", \"version\": 1, \"scenes\": [{\"blocks\": [\n" blocks "]}]}"
#define CUES "time_ms,signal,value\n"

static void assert_plays(const FrProgram *program, const char *expected)
{
    g_autoptr(FrSim) sim = fr_simulate_program(program, NULL, NULL);
    g_autofree char *levels = follow_levels(sim, 100000);
    g_assert_cmpstr(levels, ==, expected);
}

static void test_stored_sample(void)
{
    g_autofree char *path =
        g_build_filename(g_getenv("FERRULE_SOURCE"), "tests/asou4/samples/version-1.ou4show", NULL);
    g_autoptr(FrProgram) program =
        fr_program_load(&fr_asou4_device, fr_asou4_device.models, path, NULL, NULL);
    const FrAsou4Program *data = program->data;

    assert_plays(program, "0:60,0,10,60 10:60,7,20,2 20:60,7,30,60 "
                          "30:60,0,0,60 40:60,60,0,0 50:0,60,60,0 60:0,0,60,60 "
                          "70:0,0,0,60 80:0,0,60,0 90:0,60,0,0 100:0,0,60,0 110:0,0,0,60 "
                          "120:0,60,0,0 130:30,30,0,0 140:60,0,0,0 150:30,30,0,0 "
                          "160:60,0,0,60 170:60,60,0,0 180:60,0,0,0 190:60,0,0,60");
    g_assert_cmpuint(data->image.settings.number, ==, 9);
    g_assert_cmpuint(data->image.settings.knees[3].level, ==, 40);
    g_assert_cmpuint(data->image.settings.outputs[1].limit, ==, 45);

    g_autoptr(GBytes) bytes = fr_asou4_show_write(data->show, NULL);
    g_autofree char *text = fr_text_decode(bytes, NULL, NULL);
    g_autoptr(FrProgram) again = test_program(&fr_asou4_device, NULL, "a.ou4show", text);
    const FrAsou4Program *reread = again->data;
    g_assert_cmpmem(&reread->image, sizeof reread->image, &data->image, sizeof data->image);
    g_assert_cmpstr(reread->show->names[0], ==, "Łuk");
    g_assert_cmphex(reread->show->colours[0], ==, 0x112233);
}

static void test_problems_have_places(void)
{
    static const char *const cases[][3] = {
        {"a.ou4show", SHOW("{\"kind\": \"on\", \"output\": 1, \"start_ms\": 15, \"length_ms\": 10}"),
         "a.ou4show:2:41: error: This time is off the unit’s grid"},
        {"a.ou4show", SHOW("{\"kind\": \"on\", \"output\": 1, \"start_ms\": 0, \"length_ms\": 0}"),
         "at least 10 ms"},
        {"a.ou4show", SHOW("{\"kind\": \"chase\", \"output\": 4, \"start_ms\": 0, \"length_ms\": 10}"),
         "a.ou4show:2:29: error"},
        {"a.ou4show",
         SHOW("{\"kind\": \"wave\", \"output\": 1, \"start_ms\": 0, \"length_ms\": 20},\n"
              "{\"kind\": \"on\", \"output\": 3, \"start_ms\": 10, \"length_ms\": 10}"),
         "a.ou4show:3:1: error: This block overlaps"},
        {"a.ou4show",
         SHOW("{\"kind\": \"on\", \"output\": 1, \"start_ms\": 0, \"length_ms\": 10, \"levle\": 3}"),
         "levle"},
        {"a.ou4show",
         SHOW("{\"kind\": \"chase\", \"output\": 1, \"start_ms\": 0, \"length_ms\": 86400000, \"step_ms\": "
              "10}"),
         "more than 2000000 steps"},
        {"a.ou4show", "{\"format\": \"ferrule-asou4-show\", \"version\": 2}", "newer"},
        {"a.ou4show", "{\"format\": \"ferrule-asou4-show\", \"version\": 1, \"scenes\": []}",
         "at least one scene"},
        {"a.csv", CUES "0,out1,60\n105,out1,0\n", "a.csv:3:1: error: 105 ms is off the unit’s grid"},
        {"a.csv", CUES "0,out1,61\n", "a.csv:2:3: error: The level 61"},
        {"a.csv", CUES "0,out5,60\n", "a.csv:2:3: error"},
        {"a.csv", CUES, "has no row"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *problems = test_problems(&fr_asou4_device, NULL, cases[i][0], cases[i][1]);
        assert_contains(problems, cases[i][2]);
    }
}

static void test_cue_sheet_plays_once_and_holds(void)
{
    g_autoptr(FrProgram) program = test_program(
        &fr_asou4_device, "S", "a.csv",
        "Time_ms;Signal;Value\n20;OUT2;5\n20;out2;6\n20;running;1\n70000;out1;60\n70010;out2;6\n");
    g_autoptr(FrSource) foreign = fr_source_new_from_text("a.csv", CUES "0,out1,0\n0,out5,0\n");

    assert_plays(program, "0:0,0,0,0 20:0,6,0,0 70000:60,6,0,0");
    g_assert_true(fr_device_recognises(&fr_asou4_device, program->source));
    g_assert_false(fr_device_recognises(&fr_asou4_device, foreign));
}

/* Each block as `lane+lanes:start-end`, with a star if it is selected. */
static void assert_blocks(const FrAsou4Scene *scene, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < scene->blocks->len; i++) {
        const FrAsou4Block *block = fr_asou4_scene_block(scene, i);
        g_string_append_printf(text, "%s%d+%d:%d-%d%s", i ? " " : "", block->lane, block->lanes, block->start,
                               fr_asou4_block_end(block), block->selected ? "*" : "");
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void test_edits(void)
{
    g_autoptr(FrAsou4Scene) scene = fr_asou4_scene_new("");
    FrAsou4Area gap = {0, 1};

    g_assert_true(fr_asou4_add_block(scene, fr_asou4_block_new(FR_ASOU4_CHASE, 1, 2, 300, 100)));
    g_assert_true(fr_asou4_add_block(scene, fr_asou4_block_new(FR_ASOU4_ON, 0, 1, 100, 100)));
    g_assert_false(fr_asou4_add_block(scene, fr_asou4_block_new(FR_ASOU4_ON, 2, 1, 399, 5)));
    g_assert_false(fr_asou4_find_gap(scene, 100, &gap));
    g_assert_true(fr_asou4_find_gap(scene, 200, &gap));
    g_assert_true(gap.start == 200 && gap.end == 300);

    g_assert_false(fr_asou4_shift_selection(scene, (FrAsou4Shift){101, 101, 1, 1}));
    g_assert_false(fr_asou4_shift_selection(scene, (FrAsou4Shift){-101, -101}));
    g_assert_false(fr_asou4_shift_selection(scene, (FrAsou4Shift){.end = -100}));
    g_assert_false(fr_asou4_shift_selection(scene, (FrAsou4Shift){.last_lane = 1}));
    g_assert_true(fr_asou4_shift_selection(scene, (FrAsou4Shift){100, 100, 1, 1}));
    assert_blocks(scene, "1+1:200-300* 1+2:300-400");

    fr_asou4_select_area(scene, (FrAsou4Area){2, 3, 0, 301});
    g_autoptr(FrAsou4Scene) copied = fr_asou4_copy_selection(scene);
    g_assert_true(fr_asou4_paste(scene, copied, 50, 0));
    assert_blocks(scene, "1+1:200-300 1+2:300-400 1+1:400-500* 1+2:500-600*");
    fr_asou4_delete_selection(scene);
    g_assert_true(fr_asou4_paste(scene, copied, 900, 3));
    assert_blocks(scene, "1+1:200-300 1+2:300-400 2+1:900-1000* 2+2:1000-1100*");
    g_assert_cmpint(scene->length, ==, 1100);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/stored-sample", test_stored_sample);
    g_test_add_func("/problems-have-places", test_problems_have_places);
    g_test_add_func("/cue-sheet-plays-once-and-holds", test_cue_sheet_plays_once_and_holds);
    g_test_add_func("/edits", test_edits);
    return g_test_run();
}
