#include "devices/k3106/asm/table.h"

#include "k3106/vm/vm.h"

#include <glib/gi18n.h>

#define X(name, mnemonic, kinds, operand_names, flags, help) {mnemonic, operand_names, flags, help},
static const FrK3106Entry entries[] = {K3106_EACH_INSTRUCTION(X)};
#undef X

// clang-format off
#define BUF(n) {"BUF" #n, n, K3106_OPERAND_BUFFER, N_("A buffer")}
#define DOUT(n) {"DOUT" #n, n, K3106_OPERAND_OUTPUT, N_("An output")}
#define DIN(n) {"DIN" #n, n, K3106_OPERAND_INPUT, N_("An input")}

const FrK3106Constant fr_k3106_constants[] = {
    {"UART1", 1, K3106_OPERAND_PORT, N_("An RS-485 port")},
    {"UART2", 2, K3106_OPERAND_PORT, N_("An RS-485 port")},
    BUF(1), BUF(2), BUF(3), BUF(4), BUF(5), BUF(6), BUF(7), BUF(8),
    BUF(9), BUF(10), BUF(11), BUF(12), BUF(13), BUF(14), BUF(15), BUF(16),
    {"all", K3106_ALL, K3106_OPERAND_COPY_COUNT, N_("Every word that the buffer holds")},
    {"SOCKET1", 0, K3106_OPERAND_LAN, N_("The TCP client of a LAN port")},
    {"SOCKET2", 1, K3106_OPERAND_LAN, N_("The TCP client of a LAN port")},
    {"IP1", 0, K3106_OPERAND_SOCKET, N_("A socket of the TCP client")},
    {"IP2", 1, K3106_OPERAND_SOCKET, N_("A socket of the TCP client")},
    {"NOT_COMPLETE", K3106_STATUS_PENDING, K3106_OPERAND_CONSTANT, N_("The request is under way")},
    {"NO_ANSWER_TIMEOUT", K3106_STATUS_TIMEOUT, K3106_OPERAND_CONSTANT, N_("No good answer came in time")},
    {"ERROR_ANSWER", K3106_STATUS_EXCEPTION, K3106_OPERAND_CONSTANT, N_("The unit answered with an exception")},
    {"CONNECT", K3106_STATUS_ANSWERED, K3106_OPERAND_CONSTANT, N_("The unit has answered")},
    {"CLEAR", 0, K3106_OPERAND_OUTPUT_STATE, N_("Switch off")},
    {"SET", 1, K3106_OPERAND_OUTPUT_STATE, N_("Switch on")},
    {"TOGGLE", 2, K3106_OPERAND_OUTPUT_STATE, N_("Switch over")},
    DOUT(0), DOUT(1), DOUT(2), DOUT(3), DOUT(4), DOUT(5), DOUT(6), DOUT(7),
    DIN(0), DIN(1), DIN(2), DIN(3), DIN(4), DIN(5), DIN(6), DIN(7),
    {0},
};
// clang-format on

const FrK3106Entry *fr_k3106_entry(K3106Opcode opcode)
{
    return &entries[opcode];
}

gboolean fr_k3106_find_opcode(const char *mnemonic, K3106Opcode *opcode)
{
    int initial = *mnemonic | 0x20;

    for (*opcode = 0; *opcode < K3106_OPCODES; ++*opcode) {
        const char *candidate = entries[*opcode].mnemonic;
        if ((*candidate | 0x20) == initial && g_ascii_strcasecmp(mnemonic, candidate) == 0)
            return TRUE;
    }
    return FALSE;
}

GStrv fr_k3106_operand_names(K3106Opcode opcode)
{
    G_GNUC_UNUSED static const char *const words[] = {
        /* Translators: these stand for an instruction's operands, as in “movlr to, constant”. Keep each to
           one short word. */
        NC_("operand", "answered"),  NC_("operand", "bit"),      NC_("operand", "buffer"),
        NC_("operand", "bytes"),     NC_("operand", "constant"), NC_("operand", "count"),
        NC_("operand", "exception"), NC_("operand", "first"),    NC_("operand", "from"),
        NC_("operand", "from_bit"),  NC_("operand", "function"), NC_("operand", "input"),
        NC_("operand", "ip"),        NC_("operand", "label"),    NC_("operand", "lamp"),
        NC_("operand", "lan"),       NC_("operand", "loop"),     NC_("operand", "ms"),
        NC_("operand", "offset"),    NC_("operand", "other"),    NC_("operand", "output"),
        NC_("operand", "path"),      NC_("operand", "pending"),  NC_("operand", "places"),
        NC_("operand", "pointer"),   NC_("operand", "port"),     NC_("operand", "reg"),
        NC_("operand", "size"),      NC_("operand", "socket"),   NC_("operand", "state"),
        NC_("operand", "status"),    NC_("operand", "switch"),   NC_("operand", "task"),
        NC_("operand", "timeout"),   NC_("operand", "timer"),    NC_("operand", "to"),
        NC_("operand", "to_bit"),    NC_("operand", "unit"),
    };
    GStrv names = g_strsplit(entries[opcode].operand_names, ", ", -1);

    for (char **name = names; *name; name++) {
        g_autofree char *english = *name;
        *name = g_strdup(g_dpgettext2(NULL, "operand", english));
    }
    return names;
}

char *fr_k3106_syntax(K3106Opcode opcode)
{
    g_auto(GStrv) names = fr_k3106_operand_names(opcode);
    g_autofree char *operands = g_strjoinv(", ", names);

    return g_strchomp(g_strconcat(entries[opcode].mnemonic, " ", operands, NULL));
}

static const char *operand_noun(K3106OperandKind kind)
{
#define X(name, letter, bytes, least, most, what) [(letter) - 'A'] = (what),
    static const char *const nouns[] = {K3106_EACH_OPERAND(X)};
#undef X
    return _(nouns[kind - 'A']);
}

char *fr_k3106_describe_operand(K3106OperandKind kind)
{
    K3106OperandRule rule = k3106_operand_rule(kind);

    switch (kind) {
    case K3106_OPERAND_LABEL:
    case K3106_OPERAND_PATH:
    case K3106_OPERAND_IP:
    case K3106_OPERAND_OUTPUT_STATE:
    case K3106_OPERAND_LOOP_STATE:
        return g_strdup(operand_noun(kind));
    case K3106_OPERAND_WRITE_FUNCTION:
        return g_strdup_printf("%s, 0x%X", operand_noun(kind), rule.most);
    default:
        return g_strdup_printf(rule.bytes > 1 ? _("%s, from %u to 0x%X") : _("%s, from %u to %u"),
                               operand_noun(kind), rule.least, rule.most);
    }
}

const FrK3106Constant *fr_k3106_find_constant(const char *name)
{
    for (const FrK3106Constant *constant = fr_k3106_constants; constant->name; constant++)
        if (g_ascii_strcasecmp(name, constant->name) == 0)
            return constant;
    return NULL;
}

const char *fr_k3106_constant_name(K3106OperandKind kind, guint value)
{
    if (kind == K3106_OPERAND_LOOP_STATE)
        kind = K3106_OPERAND_OUTPUT_STATE;
    for (const FrK3106Constant *constant = fr_k3106_constants; constant->name; constant++)
        if (constant->kind == kind && constant->value == value)
            return constant->name;
    return NULL;
}

char *fr_k3106_standard_include(void)
{
    GString *text = g_string_new(NULL);

    g_string_append_printf(text, "; %s\n",
                           _("These names are built into Ferrule, and take any letter case."));
    for (const FrK3106Constant *constant = fr_k3106_constants; constant->name; constant++) {
        gboolean new_group = constant == fr_k3106_constants || constant->kind != constant[-1].kind;
        g_string_append_printf(text, "%s%-17s equ 0x%04X  ; %s\n", new_group ? "\n" : "", constant->name,
                               constant->value, _(constant->help));
    }
    return g_string_free(text, FALSE);
}

static void append_instruction_row(GString *page, K3106Opcode opcode)
{
    g_autofree char *syntax = fr_k3106_syntax(opcode);
    const char *kinds = k3106_operand_kinds(opcode);

    g_string_append_printf(page, "| `%s` | %s%s%s | %s | %s | 0x%02X | %u%s |\n", syntax, *kinds ? "`" : "",
                           kinds, *kinds ? "`" : "", entries[opcode].flags, entries[opcode].help, opcode,
                           k3106_instruction_size(opcode),
                           strchr(kinds, K3106_OPERAND_PATH) ? " + path" : "");
}

char *fr_k3106_reference(void)
{
#define X(name, letter, ...) letter,
    static const char kinds[] = {K3106_EACH_OPERAND(X)};
#undef X
    g_autofree char *include = fr_k3106_standard_include();
    GString *page = g_string_new(
        "# K-3106 instruction reference\n\n"
        "Generated from `firmware/k3106/vm/instructions.h` by\n"
        "`build/tests/test-k3106-program-files --reference > docs/k3106-reference.md`.\n"
        "[The language](k3106-language.md) has the syntax and the assumptions. Opcodes and sizes are "
        "Ferrule's own.\n\n"
        "## Instructions\n\n"
        "| instruction | operands | flags | effect | opcode | bytes |\n|---|---|---|---|---|---|\n");

    for (K3106Opcode opcode = 0; opcode < K3106_OPCODES; opcode++)
        append_instruction_row(page, opcode);
    g_string_append(page, "\n## Operands\n\n| letter | meaning | bytes |\n|---|---|---|\n");
    for (gsize i = 0; i < sizeof kinds; i++) {
        g_autofree char *meaning = fr_k3106_describe_operand(kinds[i]);
        guint bytes = k3106_operand_rule(kinds[i]).bytes;

        g_string_append_printf(page, bytes ? "| `%c` | %s | %u |\n" : "| `%c` | %s | its length |\n",
                               kinds[i], meaning, bytes);
    }
    g_string_append_printf(page, "\n## k3106.inc\n\n```\n%s```\n", include);
    return g_string_free(page, FALSE);
}
