#include "bench.h"

#define FIRST ":04003E0001020304B4\n"
#define SECOND ":0100C00055EA\n"
#define END ":00000001FF\n"
#define BEGIN ":00000002FE\n"
#define PUMP ":0400000350756D7057\n"

static char *written_as(const FrProgram *program, const char *name)
{
    const FrProgramKind *kind = NULL;
    g_autoptr(GBytes) bytes = fr_format_for_writing(program->device, name, &kind, NULL)->write(program, NULL);

    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void assert_converts(const char *text, const char *name, const char *expected)
{
    g_autoptr(FrProgram) program = from_hex(text);
    g_autofree char *written = written_as(program, name);

    g_assert_cmpstr(written, ==, expected);
}

static void test_variants_give_the_clean_result(void)
{
    static const char *const variants[] = {
        FIRST SECOND END,
        SECOND FIRST END,
        FIRST SECOND FIRST END,
        ":02003E000102BD\n:020040000304B7\n" SECOND END,
        ":0000000000\n" FIRST ":00005000B0\n" SECOND END,
        FIRST SECOND ":0000000000\n",
        ":020000040000FA\n" FIRST SECOND ":0400000500000000F7\n" END,
        FIRST ":02000002000CF0\n:0100000055AA\n:0400000300000000F9\n" END,
        "; made: today\n# by hand\nRelease 2: for line 3\n\n" FIRST "// :0100000055AA\n" SECOND END "done\n",
        "\xEF\xBB\xBF\t:04003e0001020304b4 ; first\r\n\xC2\xA0:0100c00055ea\r\n:00000001ff\r\n\x1A",
        ":04003E0001020304B4:0100C00055EA\r:00000001FF",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(variants); i++)
        assert_converts(variants[i], "out.hex", FIRST SECOND END);
}

static void test_standard_file_becomes_pages(void)
{
    g_autofree char *blank = g_strnfill(2 * 64, 'F');
    g_autofree char *expected =
        g_strdup_printf(BEGIN ":16000003696D6167652020202020202020202020202020202020C4\n"
                              ":40000000%s0102FB\n:400040000304%sB7\n:40008000%s80\n"
                              ":4000C00055%sEA\n" END,
                        blank + 4, blank + 4, blank, blank + 2);

    assert_converts(SECOND FIRST END, "out.plc.hex", expected);
}

static void test_makers_file(void)
{
    g_autoptr(FrProgram) shuffled = from_hex(BEGIN SECOND PUMP FIRST END);
    g_autofree char *paged = written_as(shuffled, "out.hex");
    g_autofree char *problems = test_problems(&fr_tk2_device, NULL, "a.hex", BEGIN SECOND PUMP FIRST END);

    assert_converts(BEGIN FIRST PUMP SECOND END, "out.hex", BEGIN FIRST PUMP SECOND END);
    assert_converts("; note\n" BEGIN PUMP FIRST ":00005000B0\n" SECOND ":0000000000", "out.hex",
                    BEGIN PUMP FIRST SECOND END);
    assert_converts(BEGIN PUMP FIRST SECOND END, "out.ihex", FIRST SECOND END);
    assert_contains(problems, "a.hex:4:1: warning: This record is out of order");
    g_assert_true(g_str_has_prefix(paged, BEGIN PUMP ":40000000FF"));
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {FIRST ":0100C00055EB\n" END, "2:12: error: Bad checksum: the record has EB, but its bytes give EA"},
        {FIRST SECOND, "2:1: error: The end record"},
        {":0000000000\n" FIRST, "2:1: error: The end record"},
        {FIRST ":0100400009B6\n" END,
         "2:1: error: This record overlaps line 1 with different bytes: address 0x0040"},
        {FIRST ":01083E005564\n" END,
         "2:1: error: The image is too large: with this record it spans 2049 bytes"},
        {":020000040800F2\n" FIRST END, "2:1: error: The data at address 0x800003E is out of reach"},
        {":02FFFF000102FD\n" END, "1:1: error: The data at address 0xFFFF is out of reach"},
        {FIRST ":0100C0005\n" END, "2:11: error: The record has 9 digits, but its length field calls for 12"},
        {FIRST ":0100C0O055EA\n" END, "2:8: error: “O” is not a hexadecimal digit"},
        {FIRST "0100C00055EA\n" END, "2:1: error: A record must begin with a colon"},
        {FIRST END SECOND END, "3:1: error: This record comes after the end record"},
        {FIRST ":00000006FA\n" END, "2:1: error: There is no record type 06"},
        {BEGIN ":00000003FD\n" FIRST END, "2:1: error: The program information is 0 bytes long"},
        {END, "1:1: error: The file holds no Intel HEX data records"},
        {":1100000046657272756C6501030000000000E1E6202F\n" END,
         "1:1: error: This program was built by Ferrule, but its CRC"},
        {":1100000046657272756C6502030000000000E1E6202E\n" END,
         "1:1: error: This program was built by a newer Ferrule"},
        {":0701000046657272756C6523\n" END,
         "1:1: error: This image holds a program built by Ferrule, but not at address 0"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *problems = test_problems(&fr_tk2_device, "12", "a.hex", cases[i][0]);
        assert_contains(problems, cases[i][1]);
    }
    fr_program_unref(test_program(&fr_tk2_device, "12", "full.hex", FIRST ":01083D005565\n" END));
}

static void test_built_image_is_checked_against_the_model(void)
{
    g_autoptr(FrProgram) program = compiled("Q7 = I0");
    g_autofree char *hex = written_as(program, "a.hex");
    g_autofree char *problems = test_problems(&fr_tk2_device, "12", "a.hex", hex);

    assert_contains(problems, "that the TK-2-12 does not have");
}

static void test_bytecode_of_version_1_still_runs(void)
{
    g_autofree char *path =
        g_build_filename(g_getenv("FERRULE_SOURCE"), "tests/tk2/samples/version-1.hex", NULL);
    g_autoptr(FrProgram) program = fr_program_load(&fr_tk2_device, fr_tk2_device.models, path, NULL, NULL);
    g_autofree char *source = written_as(program, "a.tk2");
    g_autofree char *rows = test_trace(program, "T0", 3000, "0,I0,1\n");

    g_assert_cmpstr(
        source, ==,
        "Q0 = (I0 | Q0) & !I1\nT0(2.5s) = Q0\nC0(10) = I2\nreset C0 = I3\nerror 5 = T0 & !I4\nM0 = 1 ^ 0\n");
    g_assert_cmpstr(rows, ==, "0,T0,0\n2500,T0,1\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/variants-give-the-clean-result", test_variants_give_the_clean_result);
    g_test_add_func("/standard-file-becomes-pages", test_standard_file_becomes_pages);
    g_test_add_func("/makers-file", test_makers_file);
    g_test_add_func("/refusals", test_refusals);
    g_test_add_func("/built-image-is-checked-against-the-model",
                    test_built_image_is_checked_against_the_model);
    g_test_add_func("/bytecode-of-version-1-still-runs", test_bytecode_of_version_1_still_runs);
    return g_test_run();
}
