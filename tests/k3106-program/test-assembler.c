/* The language: what it takes, and what it says about the rest. */
#include "bench.h"

#define DONE " / end_main_task"

static void assert_problems(const char *body, const char *expected)
{
    g_autofree char *problems = bench_problems(body);
    guint lines = 0;

    for (const char *at = problems; (at = strchr(at, '\n')); at++)
        lines++;
    g_test_message("%s", problems);
    assert_contains(problems, expected);
    g_assert_cmpuint(lines, ==, *expected ? 1 : 0);
}

static void test_literal_bytes(void)
{
    static const guint8 expected[] = {'F', 'K', '3', '1', 1, 0, 20, 0};
    static const guint8 code[] = {0x00, 1,    5, 0,    0x01, 0x08, 2,    16, 3, 0x01,
                                  0x6D, 0x15, 4, 0x34, 0x12, 124,  0x3A, 5,  0, 0x39};
    g_autoptr(FrProgram) program =
        bench_program("start_task 1, top / end_main_task / "
                      "top SFRdreg UART2, BUF16, 2, \"0115\", 4, 0x1234, d'124' / jmp top / return");
    const guint8 *image = g_bytes_get_data(bench_image(program), NULL);

    g_assert_cmpint(K3106_OPCODES, ==, 97);
    g_assert_cmpmem(image, sizeof expected, expected, sizeof expected);
    g_assert_cmpmem(image + K3106_IMAGE_HEADER, g_bytes_get_size(bench_image(program)) - K3106_IMAGE_HEADER,
                    code, sizeof code);
}

static void test_values(void)
{
    static const struct {
        const char *text;
        guint value;
    } values[] = {
        {"10", 16},
        {"0A", 10},
        {"0FFh", 255},
        {"0X1f", 31},
        {"d'1000'", 1000},
        {"D'010'", 10},
        {"h'fF'", 255},
        {"b'1010'", 10},
        {"o'17'", 15},
        {".25", 25},
        {"'A'", 65},
        {"a';'", 59},
        {"2+3*4", 14},
        {"(2+3)*4", 20},
        {"9-4-3", 2},
        {"9/2+9%4", 5},
        {"1<<4|1", 17},
        {"0x80>>3", 16},
        {"6&3^7", 5},
        {"-1", 0xFFFF},
        {"-d'32768'", 0x8000},
        {"~0x8001", 0x7FFE},
        {"!0+!7", 1},
        {"2<3==1", 1},
        {"2>=3||1&&2!=2", 0},
        {"high 0x1234", 0x12},
        {"LOW(0x1234)+1", 0x35},
        {"later*2", 10},
        {"SUM*2", 5},
        {"connect", 0x5555},
        {"ERROR_ANSWER", 0xCCCC},
        {"NO_ANSWER_TIMEOUT", 0xAAAA},
        {"NOT_COMPLETE", 0xFFFF},
        {"TOGGLE", 9},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
        g_autofree char *body = g_strconcat("#define TWO 2 / #define SUM 1+TWO / movlr 0, ", values[i].text,
                                            DONE " / later equ last+1 / last EQU 4 / TOGGLE equ 9", NULL);
        g_autoptr(FrSim) sim = bench_run(body);

        g_test_message("%s", values[i].text);
        g_assert_cmpuint(fr_k3106_sim_vm(sim)->registers[0], ==, values[i].value);
    }
}

static void test_ways_to_write_a_line(void)
{
    static const char *const bodies[] = {
        "top\tINCR\t0x10;count\n\tJmp top",
        "top\n\n incr 0x10 ; \"it's\", a comment\njmp top",
        "  top: incr h'10' / jmp top",
        "#define bump incr count /  count equ 0x10 / top bump / jmp top",
        "#DEFINE bump incr 0x10 / top / bump / jmp top",
        "radix dec / метка incr 16 / jmp метка",
        "count = 0x10 / top incr count / jmp top / END / this is not read",
    };
    g_autoptr(FrProgram) plain = bench_program("top incr 0x10 / jmp top");

    for (gsize i = 0; i < G_N_ELEMENTS(bodies); i++) {
        g_autoptr(FrProgram) program = bench_program(bodies[i]);
        g_assert_true(g_bytes_equal(bench_image(program), bench_image(plain)));
        assert_problems(bodies[i], "");
    }
}

static void test_errors(void)
{
    static const char *const errors[][2] = {
        {" movl 0, 1", "2:2: error: There is no instruction “movl”. Did you mean movlr?"},
        {"movl 0, 1", "2:1: error: There is no instruction “movl”"},
        {"x equ 1 / incrr x", "3:1: error: There is no instruction “incrr”. Did you mean incr?"},
        {"x equ 1 / frobnicate x, 1", "3:1: error: There is no instruction “frobnicate”"},
        {"top retrun", "2:5: error: There is no instruction “retrun”. Did you mean return?"},
        {" mоvlr 0, 1", "Did you mean movlr?"},
        {" somewhere incr 0", "2:2: error: There is no instruction “somewhere”. A label begins in column 1"},
        {" org 0", "The directive “org” is not part"},
        {"#ifdef X", "2:1: error: Only #include and #define are known, not #ifdef"},
        {"movlr 0", "2:1: error: “movlr to, constant” takes 2 operands, not 1"},
        {"return 1,2,3,4,5,6,7,8,9,1,2,3", "takes 0 operands, not 12"},
        {"movlr 0,", "2:9: error: A value is missing here"},
        {"task jmp task 1", "2:15: error: A comma or an operator is missing before “1”"},
        {"Count equ 1 / incr count", "3:6: error: “count” is not defined. Did you mean Count?"},
        {"movlr 0, FF", "As a number it is written 0xFF"},
        {"incr 0x1000",
         "2:6: error: Operand 1 of incr must be a register, from 0 to 0xFFF, not 4096 (0x1000)"},
        {"incr -1", "not -1"},
        {"mullr 0xFFF, 0, 1", "the first of two registers"},
        {"movlr 0, 0x10000", "2:10: error: Operand 2 of movlr"},
        {"movlr 0, -d'32769'", "not -32769"},
        {"SFWtTmr 0", "a timer’s number, from 1 to 16, not 0"},
        {"SFWtTmr d'17'", "not 17"},
        {"top start_task 6, top", "from 1 to 5, not 6"},
        {"SFledon 3", "from 1 to 2, not 3"},
        {"bset 0, 0x10", "from 0 to 15"},
        {"outa 0, TOGGLE", "CLEAR or SET, not 2"},
        {"outl 0x100", "from 0 to 255"},
        {"SFRdreg UART1, BUF1, 1, \"01\", 3, 0, d'126'", "from 1 to 125, not 126"},
        {"SFWrreg UART1, BUF1, 1, \"01\", 0, 0, d'124'", "from 1 to 123, not 124"},
        {"SFWrreg UART1, BUF1, 1, \"01\", 0, 0xFFF, 2", "2:34: error: 2 registers from 0xFFF reach past"},
        {"SFRdreg UART1, BUF1, 1, \"1\", 3, 0, 1",
         "2:25: error: Operand 4 of SFRdreg must be a unit’s address"},
        {"SFRdreg UART1, BUF1, 2, \"01\", 3, 0, 1", "The length of this path is 1, not 2"},
        {"SFRdreg UART1, BUF1, 3, \"0102\", 3, 0, d'125'", "do not fit one Modbus frame"},
        {"SF_TCPRdreg 0, 0, \"127.0.0.256\", 1, 0, 1, 3, 0, 1, 0",
         "an IP address between double quotes, not \"127.0.0.256\""},
        {"top jmp top+1", "No instruction begins at this address"},
        {"jmp -1", "No instruction begins at this address"},
        {"top incr 0 / top incr 1", "3:1: error: “top” is already defined, on line 2 of a.asm"},
        {"x equ y / y equ x / incr x", "3:7: error: “x” is defined in terms of itself"},
        {"x equ 1, 2", "equ takes one value"},
        {" equ 1", "equ needs a name"},
        {"incr X / #define X 1", "2:6: error: The #define of “X” must come before its use"},
        {"#define", "#define needs a name"},
        {"#define F(x) x", "cannot have parameters"},
        {"incr 1/0", "2:7: error: This “/” is a division by zero"},
        {"incr 0xFFFFFFFF*0xFFFFFFFF", "does not fit 32 bits"},
        {"incr 1<<0x40", "does not fit 32 bits"},
        {"incr 0x100000000", "is too large"},
        {"incr (1", "2:6: error: This “(” is not closed"},
        {"incr d'1A'", "d'1A' is not a number in base 10"},
        {"incr d'1", "The closing ' is missing"},
        {"метка incr @", "2:12: error: The character “@” has no meaning here"},
        {"#define A B / #define B A / incr A", "4:6: error: The #define “A” expands to itself"},
        {"#include nowhere.inc", "2:10: error: Cannot find the included file nowhere.inc"},
        {"#include", "#include needs the name of one file"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(errors); i++) {
        g_autofree char *body = g_strconcat(errors[i][0], DONE, NULL);
        assert_problems(body, errors[i][1]);
    }
    assert_problems("", "The program has no instructions");
}

static void test_all_errors_come_in_order(void)
{
    g_autofree char *problems =
        test_problems(&fr_k3106_device, NULL, "a.asm", " jmp nowhere\n bogus\n movlr 0x1000, 0x10000\n");

    g_assert_true(g_pattern_match_simple(
        "a.asm:1:1: warning: *k3106.inc*\na.asm:1:6: error: *\na.asm:2:2: error: *\n"
        "a.asm:3:2: error: The program must finish with “end”*\na.asm:3:8: error: *\na.asm:3:16: error: *\n",
        problems));
}

#define TWO_TASKS "start_task 1, a / start_task 2, b / end_main_task / "

static void test_warnings(void)
{
    static const char *const warnings[][2] = {
        {"movlr 9, 500" DONE, "2:10: warning: A bare number is hexadecimal, so 500 is 1280"},
        {TWO_TASKS "a SFTStrt 3, 1 / jmp a / b SFWtTmr 3 / SFWtTmr 3 / jmp b",
         "7:3: warning: Timer 3 is shared by tasks 1 and 2"},
        {TWO_TASKS "a call both / jmp a / b call both / jmp b / both SFBufstat BUF4, 0 / return",
         "9:6: warning: Buffer 4 is shared by tasks 1 and 2"},
        {"#define ASK SF_TCPRdreg SOCKET2, IP1, \"127.0.0.1\", 1, 0, 1, 3, 0, 1, 1 / " TWO_TASKS
         "a ASK / jmp a / b ASK / jmp b",
         "The TCP client of LAN 2 is shared"},
        {"SFTStrt 1, 9 / " TWO_TASKS "a SFWtTmr 1 / jmp a / b SFTStat 2 / SFBufstat BUF1, 0 / jmp b", ""},
        {TWO_TASKS "a incr 0 / b jmp b",
         "5:3: warning: Task 1 is not a loop: from here it can run on into another task"},
        {TWO_TASKS "a jmp a / b jz b",
         "6:3: warning: Task 2 is not a loop: from here it can run past the last instruction"},
        {TWO_TASKS "a jmp a / b cmpleq 0, 0 / jmp b", "Task 2 is not a loop"},
        {TWO_TASKS "a jmp a / b return", "Task 2 is not a loop: it can come to this return without a call"},
        {TWO_TASKS "a jmp a / b", "3:1: warning: Task 2 is not a loop: no instruction follows its label"},
        {"start_task 1, a / a jmp a", "2:1: warning: The system task does not reach end_main_task"},
        {"call a" DONE " / a jz b / call a / b return", "5:1: warning: Calls can nest more than 32 deep"},
        {"movrai 0, 0" DONE, "No loop is ever given power"},
        {"top incr top" DONE, "“top” is a label, but a register belongs here"},
        {"jmp $+3" DONE, "a factory unit has its instructions at other addresses"},
        {"retrun" DONE, "“retrun” is taken for a label. Did you mean return?"},
        {"SFRdreg UART1, BUF1, 3, \"016D15\", 3, 0, 1" DONE, "6D is taken for a unit’s address"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(warnings); i++)
        assert_problems(warnings[i][0], warnings[i][1]);
}

/* In `pattern`, THIS is the count so far and NEXT is one more. */
static void assert_repeated(const char *head, const char *pattern, guint count, const char *tail,
                            const char *expected)
{
    g_autoptr(GString) body = g_string_new(head);

    for (guint i = 0; i < count; i++) {
        g_autoptr(GString) part = g_string_new(pattern);
        g_autofree char *this = g_strdup_printf("%u", i), *next = g_strdup_printf("%u", i + 1);

        g_string_replace(part, "THIS", this, 0);
        g_string_replace(part, "NEXT", next, 0);
        g_string_append(body, part->str);
    }
    assert_problems(g_string_append(body, tail)->str, expected);
}

static void test_limits(void)
{
    assert_repeated("call s0\nend_main_task\n", "sTHIS call sNEXT\nreturn\n", 31, "s31 return", "");
    assert_repeated("call s0\nend_main_task\n", "sTHIS call sNEXT\nreturn\n", 32, "s32 return",
                    "66:5: warning: Calls can nest more than 32 deep");
    assert_repeated("", "incr 0\n", 5461, "end_main_task", "");
    assert_repeated("jmp last\n", "incr 0\n", 5461, "last end_main_task",
                    "5463:1: error: The program is too large");
    assert_repeated("", "#define DTHIS DNEXT DNEXT\n", 50, "#define D50\nincr 0 D0",
                    "53:8: error: The #define “D0” runs away");
    assert_repeated("", "#define DTHIS DNEXT\n", 5000, "incr D0", "The #define “D0” runs away");
    assert_repeated("incr ", "(", 3000, "1", "nests too deeply");
    assert_repeated("incr 0", "+0", 9000, "", "too many parts");
    assert_repeated("e0 equ 1\n", "eNEXT equ eTHIS\n", 5000, "incr e5000\nend_main_task", "");
}

static void test_register_names(void)
{
    g_autoptr(FrProgram) program = bench_program(
        "table equ 0x10 / third equ table+2 / LIMIT equ 5 / state equ 8 / total equ 9 / #define flags 7 / "
        "#define READY state, 3 / #define next table+5 / #define bump incr total / #define far (0x30) / "
        "SFBufStor BUF1, table, 0, 3 / movlr third, LIMIT / incr table+4 / incr flags / incr next / "
        "incr 6 / bset READY / bump / incr far+1" DONE);
    const GArray *names = fr_k3106_register_names(program);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < names->len; i++)
        g_string_append_printf(text, "%u=%s ", g_array_index(names, FrK3106RegisterName, i).number,
                               g_array_index(names, FrK3106RegisterName, i).name);
    g_assert_cmpstr(text->str, ==,
                    "7=flags 8=state 9=total 16=table 17=table+1 18=third 20=table+4 21=next ");
}

static void test_damaged_sources(void)
{
    g_autoptr(FrProgram) whole = bench_bundled("remote-poller.asm");
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    static const char stray[] = "\n\t ,;:'\"#()$-~09dxh";

    for (int round = 0; round < 300; round++) {
        g_autofree char *text = g_strdup(whole->source->text);
        g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();

        for (int i = 0; i <= round % 20; i++)
            text[g_rand_int_range(random, 0, (gint32)strlen(text))] =
                stray[g_rand_int_range(random, 0, sizeof stray - 1)];

        g_autoptr(FrSource) source = fr_source_new_from_text("a.asm", text);
        g_autoptr(FrK3106Program) program = fr_k3106_assemble(source, diagnostics);
        g_assert_cmpint(program->image == NULL, ==, fr_diagnostics_error_count(diagnostics) > 0);
        if (program->image)
            g_assert_true(k3106_vm_accepts(g_bytes_get_data(program->image, NULL),
                                           (guint32)g_bytes_get_size(program->image)));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/literal-bytes", test_literal_bytes);
    g_test_add_func("/values", test_values);
    g_test_add_func("/ways-to-write-a-line", test_ways_to_write_a_line);
    g_test_add_func("/errors", test_errors);
    g_test_add_func("/all-errors-come-in-order", test_all_errors_come_in_order);
    g_test_add_func("/warnings", test_warnings);
    g_test_add_func("/limits", test_limits);
    g_test_add_func("/register-names", test_register_names);
    g_test_add_func("/damaged-sources", test_damaged_sources);
    return g_test_run();
}
