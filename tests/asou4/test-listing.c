/* The assembler, its checks, and the two listings that a program is written as. */
#include "bench.h"

static const Asou4Image *image_of(const FrProgram *program)
{
    return &((const FrAsou4Program *)program->data)->image;
}

static void test_syntax(void)
{
    g_autoptr(FrProgram) program = listing(
        "; a comment|Początek:|\tSET 0b0101 , 0x10 ; another|a: b: ADD r2,-1|call 2,sub|JumpSeg POCZĄTEK|"
        "segment 2|wait 7|sub: return");
    static const Asou4Command first[] = {{ASOU4_SET, {5, 16}},
                                         {ASOU4_ADD, {2, 255}},
                                         {ASOU4_CALL, {2, 2}},
                                         {ASOU4_JUMPSEG, {1, 1}},
                                         {ASOU4_EMPTY}};
    static const Asou4Command second[] = {{ASOU4_WAIT, {0, 7}}, {ASOU4_RETURN}};

    g_assert_cmpmem(image_of(program)->commands, sizeof first, first, sizeof first);
    g_assert_cmpmem(image_of(program)->commands + 255, sizeof second, second, sizeof second);
}

static void test_problems_have_places(void)
{
    static const char *const cases[][2] = {
        {"stop|level 1,61", "a.ou4:2:9: error: level: “61” is not a whole number from 0 to 60"},
        {"add 1,-128", "a.ou4:1:7: error: value: “-128” is not a whole number from -127 to 128"},
        {"fadein 1,0", "a.ou4:1:10: error: time: “0”"},
        {"on 1,", "a.ou4:1:6: error: time: “”"},
        {"  blink 1", "a.ou4:1:3: error: Unknown command “blink”"},
        {"on 1", "a.ou4:1:1: error: This takes 2 operands, not 1: write “on OUT,T”"},
        {"jump nowhere,0", "a.ou4:1:6: error: Unknown label “nowhere”"},
        {"a: wait 1|A: stop", "a.ou4:2:1: error: This label is already defined on line 1"},
        {"1: stop", "a.ou4:1:1: error: “1” cannot be a label"},
        {"jump far,0|segment 2|far: stop", "a.ou4:1:6: error: This jump leaves its segment"},
        {"call 1,far|stop|segment 2|far: return", "a.ou4:1:6: error: This jump leaves its segment"},
        {"wait 1|skip -2,0", "a.ou4:2:1: error: This jump leaves its segment"},
        {"jump 9,0", "a.ou4:1:1: error: This leads to command 9 of segment 1, which is empty"},
        {"call a|stop|a: call b|return|b: call c|return|c: call d|return|d: call e|return|e: call f|f: "
         "return",
         "a.ou4:11:1: error: Calls are nested too deep"},
        {"a: on 1,1|call a|stop", "a.ou4:2:1: error: Calls are nested too deep"},
        {"; nothing", "a.ou4:1:1: error: The program has no commands"},
        {"segment 2\nstop", "a.ou4:1:1: error: Start point 1 is command 1 of segment 1, which is empty"},
        {"knee 1,60,10|stop", "a.ou4:1:8: error: level: “60”"},
        {"on 1,1", "a.ou4:1:1: warning: No command follows this one"},
        {"on 5,1|stop", "a.ou4:1:4: warning: The AS-OU4 has no outputs above 4"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdelimit(g_strdup(cases[i][0]), "|", '\n');
        g_autofree char *problems = test_problems(&fr_asou4_device, NULL, "a.ou4", text);
        assert_contains(problems, cases[i][1]);
    }
}

static void test_limits_of_the_models(void)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (int i = 0; i < 152; i++)
        g_string_append(text, "stop\n");

    g_autofree char *small = test_problems(&fr_asou4_device, "S", "a.ou4", text->str);
    g_autofree char *large = test_problems(&fr_asou4_device, "E", "a.ou4", text->str);
    g_autofree char *second =
        test_problems(&fr_asou4_device, "S", "a.ou4", "sendjump 200,9\nstop\nsegment 2");
    assert_contains(
        small,
        "a.ou4:151:1: error: A segment of this model holds 150 commands, and the listing has 2 too many");
    g_assert_cmpstr(large, ==, "");
    g_assert_true(g_str_has_prefix(second, "a.ou4:3:9: error: segment"));
}

static Asou4Command random_command(GRand *random, Asou4Code code)
{
    Asou4Command command = {code};

    for (int i = 0; i < 2; i++) {
        Asou4Range range =
            asou4_operand_range(asou4_operand_kind(code, i), (Asou4Memory){2, ASOU4_CODES - 1});
        command.operands[i] = (guint8)g_rand_int_range(random, range.min, range.max + 1);
    }
    if (code == ASOU4_SKIP)
        command.operands[0] = (guint8)g_rand_int_range(random, -9, 9);
    return command;
}

static void test_round_trip(void)
{
    for (guint32 seed = 0; seed < 40; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(FrAsou4Program) program = fr_asou4_program_new();
        Asou4Settings *settings = &program->image.settings;

        for (Asou4Code code = 1; code < ASOU4_CODES; code++)
            for (guint segment = 0; segment < 2; segment++)
                program->image.commands[segment * 255 + code - 1] = random_command(random, code);
        settings->number = (guint8)seed;
        settings->tempos[seed % 8] = 99;
        settings->starts[seed % 16] = (Asou4Place){2, (guint8)(seed + 1)};
        settings->knees[seed % 4] = (Asou4Knee){(guint8)(seed + 1), 7};
        settings->outputs[seed % 4] = (Asou4Output){seed % 5, (guint8)seed, 1};

        g_autofree char *text = fr_asou4_write_listing(program);
        g_autoptr(FrSource) source = fr_source_new_from_text("a.ou4", text);
        g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
        g_autoptr(FrAsou4Program) again = fr_asou4_read_listing(source, fr_asou4_device.models, diagnostics);
        g_assert_nonnull(again);
        g_assert_cmpmem(&again->image, sizeof again->image, &program->image, sizeof program->image);
    }
}

static void test_makers_listing(void)
{
    g_autoptr(FrProgram) program = listing(
        "number 3|again: set 0b0101,20|slaves 2,255|wait 5|call sub|jump again,0|segment 2|sub: return");
    g_autofree char *text = fr_asou4_write_makers_listing(program->data);

    assert_contains(text, "Numer sterownika: 3\n");
    assert_contains(text,
                    "   1  Ustaw wyjścia na stan                           [1.3.....]  20\n"
                    "   2  Selekcja sterowników                            02h         FFh\n"
                    "   3  Nic nie rób                                     -           5\n"
                    "   4  Wołaj procedurę: segment/komenda                2           1\n"
                    "   5  Skocz do komendy                                1           0\n\nSegment 2\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/syntax", test_syntax);
    g_test_add_func("/problems-have-places", test_problems_have_places);
    g_test_add_func("/limits-of-the-models", test_limits_of_the_models);
    g_test_add_func("/round-trip", test_round_trip);
    g_test_add_func("/makers-listing", test_makers_listing);
    return g_test_run();
}
