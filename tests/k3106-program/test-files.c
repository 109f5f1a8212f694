/* Includes, images, listings, and what is generated from the table. */
#include "bench.h"

#include "devices/k3106/asm/table.h"

#include <glib/gstdio.h>

static char *project_file(const char *relative)
{
    return g_build_filename(g_getenv("FERRULE_SOURCE"), relative, NULL);
}

static FrSource *read_project_file(const char *relative)
{
    g_autofree char *path = project_file(relative);
    return fr_source_read(path, NULL);
}

static char *write_file(const char *name, const char *text)
{
    return test_file(name, text, -1);
}

static char *problems_beside_files(const char *body)
{
    g_autofree char *path = write_file("main.asm", ""), *text = bench_source(body);
    return test_problems(&fr_k3106_device, NULL, path, text);
}

static void test_includes(void)
{
    g_autofree char *names = write_file(
        "Names.INC", "; \xD1\xF7\xB8\xF2\xF7\xE8\xEA \xEE\xF2\xE2\xE5\xF2\xEE\xE2\r\ncount equ 5\r\n");
    g_autofree char *top = g_path_get_dirname(names), *folder = g_build_filename(top, "Lib", NULL);

    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    g_free(write_file("Lib/outer.inc", "#include <inner.inc> ; beside this file\n include \"names.inc\"\n"));
    g_free(write_file("Lib/inner.inc", " incr count\n"));
    g_free(write_file("k3106.inc", "the maker's own file is never read"));

    g_autofree char *path = write_file(
        "main.asm",
        "#INCLUDE \"K3106.INC\"\n#include lib\\outer.inc\n#include lib/inner.inc\n end_main_task\n end");
    g_autoptr(FrProgram) program =
        fr_program_load(&fr_k3106_device, fr_k3106_device.models, path, NULL, NULL);
    g_autoptr(FrProgram) flat = bench_program("incr 5 / incr 5 / end_main_task");
    g_assert_true(g_bytes_equal(bench_image(program), bench_image(flat)));

    g_autoptr(GBytes) bytes = fr_k3106_listing(program->data);
    g_autofree char *listing = fr_text_decode(bytes, NULL, NULL);
    assert_contains(listing,
                    "---- inner.inc\n0000  2F 05 00                    1   incr count\n---- outer.inc\n");
    assert_contains(listing, "0003  2F 05 00                    1   incr count\n---- main.asm\n0006  01  ");
    assert_contains(listing, "1  ; Счётчик ответов\n");
    assert_contains(listing, "0005  equ      count\n\n7 of 16384 bytes\n");
}

static void test_include_problems(void)
{
    static const char *const cases[][2] = {
        {"#include bad.inc / end_main_task", "/bad.inc:2:7: error: “nowhere” is not defined"},
        {"#include ping.inc / end_main_task", "/pong.inc:1:10: error: The includes form a loop"},
        {"#include ./main.asm / end_main_task", "/main.asm:2:10: error: The includes form a loop"},
        {"#include . / end_main_task", "not an ordinary file"},
        {"#include f0.inc / end_main_task", "Files are included more than 1000 times"},
        {"end_main_task / #include ends.inc", "/ends.inc:1:2: warning: This “end” ends the whole program"},
    };

    g_free(write_file("bad.inc", "\n  jmp nowhere\n"));
    g_free(write_file("ping.inc", "#include pong.inc\n"));
    g_free(write_file("pong.inc", "#include PING.inc\n"));
    g_free(write_file("ends.inc", " end\n"));
    for (int i = 0; i < 14; i++) {
        g_autofree char *name = g_strdup_printf("f%d.inc", i);
        g_autofree char *twice = g_strdup_printf("#include f%d.inc\n#include f%d.inc\n", i + 1, i + 1);
        g_free(write_file(name, i < 13 ? twice : ""));
    }
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *problems = problems_beside_files(cases[i][0]);
        assert_contains(problems, cases[i][1]);
    }
}

static void test_round_trips(void)
{
    for (guint32 seed = 0; seed < 120; seed++) {
        g_autoptr(FrProgram) program =
            bench_random_program(seed, seed < 3 ? K3106_CODE_BYTES : 40 + 10 * seed);
        g_autofree char *text = fr_k3106_disassemble(program->data);
        g_autoptr(FrProgram) again = test_program(&fr_k3106_device, NULL, "a.asm", text);

        g_assert_true(g_bytes_equal(bench_image(program), bench_image(again)));
    }
}

static void test_disassembly_reads_well(void)
{
    g_autoptr(FrProgram) program = bench_program(
        "top SFRdreg 1, 2, 3, \"01#20251\", 3, 0, 0xA / SFBufStor 2, 0x10, 0, 0xFF / out 7, 2 / jmp top");
    g_autofree char *text = fr_k3106_disassemble(program->data);

    assert_contains(text, "L0000   SFRdreg UART1, BUF2, 5, \"01#20251\", 0x03, 0x0000, d'10'\n"
                          "        SFBufStor BUF2, 0x0010, 0, all\n"
                          "        out DOUT7, TOGGLE\n"
                          "        jmp L0000\n"
                          "        end\n");
}

static void assert_image_refused(const guint8 *bytes, gsize size, const char *why)
{
    g_autofree char *path = test_file("a.k3img", bytes, (gssize)size);
    g_autoptr(GError) error = NULL;

    g_assert_null(fr_program_load(&fr_k3106_device, fr_k3106_device.models, path, NULL, &error));
    assert_fails(error, FR_ERROR_INVALID, why);
}

/* The sample holds every opcode, so this fails if the table's order or an operand's size changes. */
static void test_stored_image(void)
{
    g_autoptr(FrSource) sample = read_project_file("tests/k3106-program/samples/every-instruction.k3img");
    g_autoptr(FrSource) source = read_project_file("tests/k3106-program/samples/every-instruction.asm");
    g_autoptr(FrProgram) program = test_program(&fr_k3106_device, NULL, "a.asm", source->text);
    g_autoptr(FrK3106Program) stored = fr_k3106_program_from_image(sample->bytes, NULL);
    K3106Instruction instruction;
    guint count = 0;

    g_assert_true(g_bytes_equal(stored->image, bench_image(program)));
    for (guint next = 0; fr_k3106_program_next(stored, &next, &instruction); count++)
        g_assert_cmpuint(instruction.opcode, ==, count);
    g_assert_cmpuint(count, ==, K3106_OPCODES);

    gsize size = g_bytes_get_size(sample->bytes);
    g_autofree guint8 *bytes = g_memdup2(g_bytes_get_data(sample->bytes, NULL), size);
    assert_image_refused(bytes, size - 1, "damaged");
    assert_image_refused(bytes, 6, "damaged");
    assert_image_refused(bytes + 1, size - 1, "not an image that Ferrule built");
    assert_image_refused(bytes, 0, "not an image that Ferrule built");
    bytes[4]++;
    assert_image_refused(bytes, size, "newer Ferrule");
}

static void test_reference_is_current(void)
{
    g_autoptr(FrSource) page = read_project_file("docs/k3106-reference.md");
    g_autofree char *generated = fr_k3106_reference();

    g_assert_cmpstr(page->text, ==, generated);
}

static void test_highlighting_knows_every_instruction(void)
{
    g_autoptr(FrSource) language = read_project_file("src/ui/k3106/program/k3106.lang");

    for (K3106Opcode opcode = 0; opcode < K3106_OPCODES; opcode++) {
        g_autofree char *pattern = g_strdup_printf("[ |]%s[|\n]", fr_k3106_entry(opcode)->mnemonic);
        g_assert_true(g_regex_match_simple(pattern, language->text, 0, 0));
    }
}

int main(int argc, char **argv)
{
    if (argc == 2 && g_str_equal(argv[1], "--reference")) {
        g_autofree char *page = fr_k3106_reference();
        return fputs(page, stdout) < 0;
    }
    test_init(&argc, &argv);
    g_test_add_func("/includes", test_includes);
    g_test_add_func("/include-problems", test_include_problems);
    g_test_add_func("/round-trips", test_round_trips);
    g_test_add_func("/disassembly-reads-well", test_disassembly_reads_well);
    g_test_add_func("/stored-image", test_stored_image);
    g_test_add_func("/reference-is-current", test_reference_is_current);
    g_test_add_func("/highlighting-knows-every-instruction", test_highlighting_knows_every_instruction);
    return g_test_run();
}
