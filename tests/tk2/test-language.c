#include "bench.h"

#include "devices/tk2/compiler.h"

static void assert_trace(const char *text, const char *signals, gint64 ms, const char *inputs,
                         const char *expected)
{
    g_autoptr(FrProgram) program = compiled(text);
    g_autofree char *rows = test_trace(program, signals, ms, inputs);

    g_assert_cmpstr(rows, ==, expected);
}

static void assert_problem(const char *text, const char *expected)
{
    g_autofree char *problems = test_problems(&fr_tk2_device, "12", "a.tk2", text);

    assert_contains(problems, expected);
    g_assert_cmpstr(strchr(problems, '\n'), ==, "\n");
}

static void test_problems_have_their_place(void)
{
    static const char *const cases[][2] = {
        {"Q0 = I0 & strat", "1:11: error: Unknown name “strat”"},
        {"name пуск = I0\n\n\tПУСК = I1", "3:2: error: I0 is an input"},
        {"name пуск = I0\nQ0 = пуск | I8", "2:13: error: The TK-2-12 has no I8: it has I0 to I7"},
        {"M99999999999999999999999 = 1", "1:1: error: The TK-2-12 has no M9"},
        {"T0(2.56s) = I0", "1:4: error: No step size can hold this delay: the nearest are 2.55s and 2.6s"},
        {"T0(25.6s) = I0", "the nearest are 25.5s and 26s"},
        {"T0(15ms) = I0", "the nearest are 0.01s and 0.02s"},
        {"T0(256s) = I0", "1:4: error: A timer’s delay is from 10ms to 255s"},
        {"T0(0s) = I0", "from 10ms to 255s"},
        {"T0(5) = I0", "1:4: error: Expected a delay with its unit"},
        {"T0 = I0", "1:4: error: A timer needs its delay"},
        {"T0(1s) = I0\nt0(2s) = I1", "2:1: error: T0 is already set up in line 1"},
        {"C0(256) = I0", "1:4: error: A counter counts from 1 to 255"},
        {"C0 = I0", "1:4: error: A counter needs its number"},
        {"reset M0 = I0", "1:7: error: Only a counter can be reset"},
        {"error 128 = I0", "1:7: error: An error’s code is from 1 to 127"},
        {"name a = I0\nname A = I1", "2:6: error: The name “A” is already given in line 1"},
        {"name Q9 = I0", "1:6: error: “Q9” already has a meaning"},
        {"name a = I0 & I1", "1:13: error: A name stands for one signal"},
        {"Q0 = (I0", "1:9: error: Expected “)”"},
        {"Q0 = I0 &", "1:10: error: Expected a signal"},
        {"Q0 = I0 + I1", "1:9: error: “+” does not belong here"},
        {"Q0 = I0\nQ1 = I0\nq0 = I1", "3:1: warning: Q0 is assigned twice, first in line 1"},
        {"; nothing", "1:1: warning: The program has no statement"},
        {"name unused = M1\nQ0 = T3 | T3", "2:6: warning: No line gives T3 a value"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_problem(cases[i][0], cases[i][1]);
}

static char *repeated(const char *head, const char *part, int times)
{
    GString *text = g_string_new(head);

    while (times-- > 0)
        g_string_append(text, part);
    return g_string_free(text, FALSE);
}

static void test_limits(void)
{
    g_autofree char *brackets = repeated("Q0 = ", "(", 50000), *pending = repeated("Q0 = ", "I0 & (", 33);
    g_autofree char *full = repeated("", "M0 = I0\n", 678), *overfull = g_strconcat(full, "M0 = I0", NULL);
    g_autofree char *opening = repeated("Q0 = ", "1 & (", 31), *innermost = g_strconcat(opening, "1", NULL);
    g_autofree char *deepest = repeated(innermost, ")", 31);

    assert_problem(brackets, "nested too deeply");
    assert_problem(pending, "nested too deeply");
    assert_trace(deepest, "Q0", 0, NULL, "0,Q0,1\n");
    fr_program_unref(test_program(&fr_tk2_device, "12", "a.tk2", full));
    assert_problem(overfull, "679:1: error: The program is too large from this line on: it takes 2051 bytes");
}

static void test_timers_and_counters(void)
{
    assert_trace(
        "Т0(2,5 S) = go\nT1(25.5s) = GO\nT2(255s) = 1\nt3(10ms) = 1\nNAME Go = i0 ; Cyrillic Т above",
        "T0..T3", 300000, "0,I0,1\n995,I0,0\n1995,I0,1\n",
        "0,T0,0\n0,T1,0\n0,T2,0\n0,T3,0\n10,T3,1\n4500,T0,1\n27500,T1,1\n255000,T2,1\n");
    assert_trace("C0(2) = I0\nreset C0 = I1", "C0", 1000,
                 "95,I0,1\n145,I0,0\n195,I0,1\n265,I0,0\n295,I0,1\n345,I0,0\n355,I1,1\n375,I1,0\n"
                 "395,I0,1\n445,I0,0\n495,I0,1\n",
                 "0,C0,0\n200,C0,1\n270,C0,0\n500,C0,1\n");
}

static void test_outline_of_a_broken_text(void)
{
    g_autoptr(FrTk2Outline) outline =
        fr_tk2_outline_new("Q1 = пуск & &\nname пуск = I2", fr_tk2_device.models);
    const FrTk2Mention expected[] = {{1, 1, 2, FR_SIGNAL(TK2_OUTPUTS, 1)},
                                     {1, 6, 4, FR_SIGNAL(TK2_INPUTS, 2)},
                                     {2, 13, 2, FR_SIGNAL(TK2_INPUTS, 2)},
                                     {2, 6, 4, FR_SIGNAL(TK2_INPUTS, 2)}};

    g_assert_cmpstr(((FrTk2Name *)outline->names->pdata[0])->text, ==, "пуск");
    g_assert_cmpmem(outline->mentions->data, outline->mentions->len * sizeof *expected, expected,
                    sizeof expected);
}

static void assert_bundled(const char *name, const char *signals, gint64 ms, const char *inputs,
                           const char *expected)
{
    g_autofree char *path = g_build_filename(g_getenv("FERRULE_SOURCE"), "firmware/programs/tk2", name, NULL);
    g_autoptr(FrSource) source = fr_source_read(path, NULL);
    g_autofree char *problems = test_problems(&fr_tk2_device, "12", name, source->text);

    g_assert_cmpstr(problems, ==, "");
    assert_trace(source->text, signals, ms, inputs, expected);
}

static void test_bundled_programs(void)
{
    g_autoptr(GString) parts = g_string_new("0,I1,1\n0,I0,1\n50,I0,0\n");

    for (int part = 1; part <= 10; part++)
        g_string_append_printf(parts, "%d995,I2,1\n%d200,I2,0\n", part, part + 1);
    g_string_append(parts, "14995,I3,1\n15100,I3,0\n15995,I2,1\n");
    assert_bundled(
        "batch-conveyor.tk2", "Q0..Q2", 30000, parts->str,
        "0,Q0,1\n0,Q1,0\n0,Q2,0\n11030,Q0,0\n11030,Q1,1\n15000,Q0,1\n15000,Q1,0\n19000,Q0,0\n19000,Q2,1\n");
    assert_bundled(
        "star-delta.tk2", "Q0..Q2", 9000, "0,I1,1\n0,I2,1\n995,I0,1\n1200,I0,0\n7995,I1,0\n",
        "0,Q0,0\n0,Q1,0\n0,Q2,0\n1000,Q0,1\n1000,Q1,1\n6000,Q1,0\n6100,Q2,1\n8000,Q0,0\n8000,Q2,0\n");
    assert_bundled("alternating-pumps.tk2", "Q0 Q1", 40000,
                   "0,I0,1\n0,I1,1\n500,I1,0\n995,I0,0\n1900,I0,1\n1995,I1,1\n",
                   "0,Q0,1\n0,Q1,0\n1000,Q0,0\n2000,Q1,1\n22000,Q0,1\n");
    assert_bundled("running-light.tk2", "Q1", 2500, NULL, "0,Q1,0\n480,Q1,1\n980,Q1,0\n2480,Q1,1\n");
}

/* The plain evaluator. It reads a statement's own text, and knows nothing of the bytecode. */
typedef struct {
    gboolean value[128][8]; /* by letter and number */
    int on_for[8], pulses[8];
    guint8 history[8];
} Plain;

typedef struct {
    char kind; /* the target's letter, `r` for reset or `e` for error */
    int number, preset;
    char expression[400];
    gboolean before;
} Statement;

static gboolean evaluate(const Plain *plain, const char **at, const char *operators)
{
    if (*operators) {
        gboolean value = evaluate(plain, at, operators + 1);
        while (**at == *operators) {
            ++*at;
            gboolean other = evaluate(plain, at, operators + 1);
            value = *operators == '|' ? value || other : *operators == '^' ? value != other : value && other;
        }
        return value;
    }

    char first = *(*at)++;
    if (first == '!')
        return !evaluate(plain, at, "");
    if (first == '(') {
        gboolean value = evaluate(plain, at, "|^&");
        ++*at;
        return value;
    }
    return g_ascii_isdigit(first) ? first == '1' : plain->value[(guchar)first][*(*at)++ - '0'];
}

static void carry_out(Plain *plain, Statement *statement)
{
    const char *text = statement->expression;
    gboolean value = evaluate(plain, &text, "|^&"), rose = value && !statement->before;
    int number = statement->number;

    statement->before = value;
    if (statement->kind == 'T') {
        plain->on_for[number] = value ? plain->on_for[number] + 1 : 0;
        plain->value['T'][number] = plain->on_for[number] > statement->preset;
    } else if (statement->kind == 'C') {
        plain->pulses[number] += rose;
        plain->value['C'][number] =
            rose ? plain->pulses[number] % statement->preset == 0 : value && plain->value['C'][number];
    } else if (statement->kind == 'r' && value) {
        plain->pulses[number] = plain->value['C'][number] = 0;
    } else if (statement->kind == 'e' && rose) {
        memmove(plain->history + 1, plain->history, sizeof plain->history - 1);
        plain->history[0] = (guint8)statement->preset;
    } else if (g_ascii_isupper(statement->kind)) {
        plain->value[(guchar)statement->kind][number] = value;
    }
}

static void append_expression(GString *text, GRand *random, int depth)
{
    for (int terms = g_rand_int_range(random, 1, 4); terms > 0; terms--) {
        guint32 dice = g_rand_int(random);

        g_string_append(text, dice % 3 == 0 ? "!" : dice % 31 == 0 ? "!!" : "");
        if (depth > 0 && dice / 100 % 4 == 0) {
            append_expression(g_string_append_c(text, '('), random, depth - 1);
            g_string_append_c(text, ')');
        } else if (dice / 100 % 23 == 0) {
            g_string_append_c(text, "01"[dice / 10000 % 2]);
        } else {
            g_string_append_printf(text, "%c%u", "IIIQTCM"[dice / 10000 % 7], dice / 100000 % 4);
        }
        if (terms > 1)
            g_string_append_c(text, "&^|"[dice / 1000000 % 3]);
    }
}

static Statement random_statement(GRand *random, int index, GString *source)
{
    g_autoptr(GString) expression = g_string_new(NULL);
    Statement statement = {"QTMCrMe"[index % 7], index / 7,
                           g_rand_int_range(random, 1, index % 7 == 1 ? 30 : 4)};

    append_expression(expression, random, 2);
    g_strlcpy(statement.expression, expression->str, sizeof statement.expression);
    if (statement.kind == 'e')
        g_string_append_printf(source, "error %d", statement.preset);
    else if (statement.kind == 'r')
        g_string_append_printf(source, "reset C%d", statement.number);
    else
        g_string_append_printf(source, "%c%d", statement.kind, statement.number);
    if (statement.kind == 'T' || statement.kind == 'C')
        g_string_append_printf(source, "(%d%s)", statement.preset, statement.kind == 'T' ? "0ms" : "");
    g_string_append_printf(source, " = %s\n", expression->str);
    return statement;
}

static void assert_same_state(FrSim *sim, const Plain *plain)
{
    for (Tk2Area area = 0; area < TK2_AREAS; area++)
        for (int number = 0; number < 4; number++)
            g_assert_cmpint(fr_tk2_board.read(sim, FR_SIGNAL(area, number)), ==,
                            plain->value[(guchar) "IQTCM"[area]][number]);
    g_assert_cmpmem(((Tk2 *)fr_sim_state(sim))->logic.history, 8, plain->history, 8);
}

static char *decompiled(const char *source)
{
    g_autoptr(FrProgram) program = compiled(source);
    return fr_tk2_decompile(program->data, program->model);
}

/* Every other program goes through the decompiler on its way. */
static void test_random_programs(void)
{
    for (guint32 seed = 0; seed < 200; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) source = g_string_new(NULL);
        Statement statements[28];
        int count = g_rand_int_range(random, 1, G_N_ELEMENTS(statements) + 1);
        Plain plain = {0};

        for (int i = 0; i < count; i++)
            statements[i] = random_statement(random, i, source);
        g_test_message("seed %u", seed);

        g_autofree char *text = seed % 2 ? decompiled(source->str) : g_strdup(source->str);
        g_autoptr(Rig) rig = rig_running(text);
        for (gint64 cycle = 0; cycle < 300; cycle++) {
            guint16 pin = (guint16)g_rand_int_range(random, 0, 30);

            if (cycle > 0 && pin < 4)
                fr_sim_set_input(rig->sim, pin, plain.value['I'][pin] ^= 1);
            fr_sim_run_until(rig->sim, cycle * 10);
            for (int i = 0; i < count; i++)
                carry_out(&plain, &statements[i]);
            assert_same_state(rig->sim, &plain);
        }
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/problems-have-their-place", test_problems_have_their_place);
    g_test_add_func("/limits", test_limits);
    g_test_add_func("/timers-and-counters", test_timers_and_counters);
    g_test_add_func("/outline-of-a-broken-text", test_outline_of_a_broken_text);
    g_test_add_func("/bundled-programs", test_bundled_programs);
    g_test_add_func("/random-programs", test_random_programs);
    return g_test_run();
}
