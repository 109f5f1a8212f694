/* The core alone, against bytes worked out from the manual. */
#include "devices/mp714/device.h"
#include "support/checks.h"
#include "support/script.h"

#define SAYS(request, reply)                                                                                 \
    {                                                                                                        \
        request "\r\n", reply "\r\n"                                                                         \
    }
#define INPUT(line) SAYS("$KE,IO,SET," #line ",1", "#IO,SET,OK")
#define RUN(sim, ...) script_run_on_core(sim, 0, (const Step[]){__VA_ARGS__, {0}})
#define THIRTY_TWO "12345678,12345678,12345678,12#45"

static void test_writing_examples(void)
{
    g_autoptr(FrSim) sim = fr_sim_new(&mp714_core, 0);

    RUN(sim, SAYS("$KE", "#OK"), SAYS("$KE,FW", "#FW,2.0"), SAYS("$KE,SER", "#SER,FR00-MP71-4000-0001"),
        SAYS("$KE,WR,6,1", "#WR,OK"), SAYS("$KE,REL,2,1", "#REL,OK"));
    g_assert_cmpint(fr_sim_output(sim, MP714_PIN_LINE + 5), ==, 1);
    g_assert_cmpint(fr_sim_output(sim, MP714_PIN_RELAY + 1), ==, 1);
    RUN(sim, SAYS("$KE,WR,5,1", "#WR,OK"), SAYS("$KE,RID,5", "#RID,05,1"), SAYS("$KE,WR,5,0", "#WR,OK"),
        SAYS("$KE,RID,5", "#RID,05,0"), SAYS("$KE,WRA,111111111111111111", "#WRA,OK,18"),
        SAYS("$KE,WRA,00000000", "#WRA,OK,8"), SAYS("$KE,RID,ALL", "#RID,ALL,000000001111111111"), INPUT(2),
        INPUT(3), INPUT(10), SAYS("$KE,WRA,111111111111111111", "#WRA,OK,15"),
        SAYS("$KE,WR,2,1", "#WR,WRONGLINE"), SAYS("$KE,RD,1", "#RD,WRONGLINE"),
        SAYS("$KE,REL,3,1", "#REL,OK"), SAYS("$KE,REL,4,1", "#REL,OK"), SAYS("$KE,RDR,3", "#RDR,3,1"),
        SAYS("$KE,RDR,ALL", "#RDR,ALL,0,1,1,1"));
    g_assert_cmpint(fr_sim_output(sim, MP714_PIN_DRIVEN + 9), ==, 0);
}

static void test_reading_examples(void)
{
    g_autoptr(FrSim) sim = fr_sim_new(&mp714_core, 0);

    fr_sim_set_input(sim, MP714_PIN_LINE + 1, 1);
    fr_sim_set_input(sim, MP714_PIN_LINE + 3, 1);
    fr_sim_set_input(sim, MP714_PIN_LINE + 12, 1);
    fr_sim_set_input(sim, MP714_PIN_ADC + 2, 645);
    RUN(sim, INPUT(2), SAYS("$KE,RD,2", "#RD,02,1"), SAYS("$KE,IO,SET,2,0", "#IO,SET,OK"), INPUT(4), INPUT(5),
        INPUT(9), INPUT(13), SAYS("$KE,WRA,000001110011011001", "#WRA,OK,14"),
        SAYS("$KE,RD,ALL", "#RD,xxx10xxx0xxx1xxxxx"), SAYS("$KE,RID,ALL", "#RID,ALL,000101110011111001"),
        SAYS("$KE,RID,IN", "#RID,IN,xxx10xxx0xxx1xxxxx"), SAYS("$KE,RID,OUT", "#RID,OUT,000xx111x011x11001"),
        SAYS("$KE,IO,GET,CUR,13", "#IO,1"), SAYS("$KE,IO,GET,MEM,13", "#IO,0"),
        SAYS("$KE,AFR,150", "#AFR,OK"), SAYS("$KE,ADC,3", "#ADC,3,0645"));
}

static void test_memory_examples(void)
{
    g_autoptr(FrSim) sim = fr_sim_new(&mp714_core, 0);

    RUN(sim, SAYS("$KE,UD,GET", "#UD,NOTSET"), SAYS("$KE,USB,GET", "#USB,MP712"),
        SAYS("$KE,IO,SET,5,0", "#IO,SET,OK"), SAYS("$KE,IO,SET,3,1,S", "#IO,SET,OK"),
        SAYS("$KE,IO,SET,3,0,S", "#IO,SET,OK"), SAYS("$KE,IO,SET,1,1,S", "#IO,SET,OK"),
        SAYS("$KE,IO,SET,9,1,S", "#IO,SET,OK"), SAYS("$KE,IO,SET,1,0", "#IO,SET,OK"), INPUT(4), INPUT(10),
        SAYS("$KE,IO,GET,CUR", "#IO,000100001100000000"), SAYS("$KE,IO,GET,MEM", "#IO,100000001000000000"),
        SAYS("$KE,UD,SET,My Data for storage", "#UD,SET,OK"),
        SAYS("$KE,USB,SET, My USB Device", "#USB,SET,OK"), SAYS("$KE,REL,1,1", "#REL,OK"),
        SAYS("$KE,WR,2,1", "#WR,OK"));
    fr_sim_power_cycle(sim);
    RUN(sim, SAYS("$KE,IO,GET,CUR", "#IO,100000001000000000"), SAYS("$KE,UD,GET", "#UD,My Data for storage"),
        SAYS("$KE,USB,GET", "#USB, My USB Device"), SAYS("$KE,RDR,1", "#RDR,1,0"),
        SAYS("$KE,RID,2", "#RID,02,0"), SAYS("$KE,UD,SET," THIRTY_TWO, "#UD,SET,OK"),
        SAYS("$KE,UD,SET,x" THIRTY_TWO, "#ERR"), SAYS("$KE,UD,GET", "#UD," THIRTY_TWO),
        SAYS("$KE,REL,1,1", "#REL,OK"), SAYS("$KE,WR,2,1", "#WR,OK"), SAYS("$KE,RST", "#RST,OK"),
        SAYS("$KE,RDR,1", "#RDR,1,0"), SAYS("$KE,RID,OUT", "#RID,OUT,000000000000000000"));
    fr_sim_power_cycle(sim);
    RUN(sim, SAYS("$KE,IO,GET,MEM", "#IO,000000000000000000"), SAYS("$KE,UD,GET", "#UD,NOTSET"),
        SAYS("$KE,USB,GET", "#USB,MP712"));
}

static void test_bad_commands_change_nothing(void)
{
    g_auto(GStrv) commands = g_strsplit(
        "KE $ke $KE, $KEX $KE,WR $KE,WR,0,1 $KE,WR,19,1 $KE,WR,1,2 $KE,WR,1,1, $KE,WR,4294967297,1 $KE,WRA, "
        "$KE,WRA,1111111111111111111 $KE,WRA,112 $KE,REL,5,1 $KE,REL,1 $KE,RDR,0 $KE,RID,ALLL $KE,AFR,401 "
        "$KE,AFR,-1 $KE,ADC,5 $KE,ADC,1,2 $KE,IO,SET,1,1,X $KE,IO,GET $KE,IO,GET,CUR,19 $KE,UD,SET $KE,RST,1 "
        "$KE,USB,SET," THIRTY_TWO THIRTY_TWO THIRTY_TWO,
        " ", -1);
    g_autoptr(FrSim) sim = fr_sim_new(&mp714_core, 0);
    Mp714 before;

    memcpy(&before, fr_sim_state(sim), sizeof before);
    for (char **command = commands; *command; command++) {
        g_autofree char *request = g_strconcat(*command, "\r\n", NULL);
        RUN(sim, {request, "#ERR\r\n"});
        g_assert_cmpmem(fr_sim_state(sim), offsetof(Mp714, request), &before, offsetof(Mp714, request));
    }
    RUN(sim, {"$K", NULL}, {"E\r", "#OK\r\n"}, {"\n\r\n$KE\n$KE\r\n", "#OK\r\n#OK\r\n"});
}

static void count_line(guint8 port, const guint8 *bytes, gsize length, gpointer count)
{
    ++*(guint *)count;
}

static void test_automatic_reports(void)
{
    static const guint rates[] = {1, 7, 150, 399, 400};
    g_autoptr(FrSim) sim = fr_sim_new(&mp714_core, 0);

    fr_sim_set_input(sim, MP714_PIN_ADC + 3, 5000);
    RUN(sim, SAYS("$KE,ADC,4,1", "#ADC,4,1023"), {"$KE,ADC,2,1\r\n", "#ADC,2,0000\r\n", .delay_ms = 5000},
        {"$KE,AFR,100\r\n", "#AFR,OK\r\n#ADC,2,0000\r\n#ADC,4,1023\r\n", .delay_ms = 19},
        {"$KE,ADC,2,0\r\n", "#ADC,2,0000\r\n#ADC,4,1023\r\n", .delay_ms = 1},
        {"$KE,AFR,0\r\n", "#AFR,OK\r\n", .delay_ms = 5000});
    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autofree char *request = g_strdup_printf("$KE,AFR,%u\r\n", rates[i]);
        guint count = 0;

        RUN(sim, {request, "#AFR,OK\r\n"});
        fr_sim_set_sender(sim, count_line, &count);
        fr_sim_run_until(sim, fr_sim_now(sim) + 10000);
        g_assert_cmpuint(count, ==, 10 * rates[i]);
    }
    RUN(sim, {"$KE,RST\r\n", "#RST,OK\r\n", .delay_ms = 5000});
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/writing-examples", test_writing_examples);
    g_test_add_func("/reading-examples", test_reading_examples);
    g_test_add_func("/memory-examples", test_memory_examples);
    g_test_add_func("/bad-commands-change-nothing", test_bad_commands_change_nothing);
    g_test_add_func("/automatic-reports", test_automatic_reports);
    return g_test_run();
}
