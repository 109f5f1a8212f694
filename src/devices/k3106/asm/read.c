/* The first pass: includes, #defines, names, and an address for each instruction. */
#include "devices/k3106/asm/assembly.h"

#include <glib/gi18n.h>

enum {
    MOST_INCLUDE_DEPTH = 16,
    MOST_INCLUSIONS = 1000,
    MOST_DEFINE_DEPTH = 64,
    MOST_LINE_STEPS = 4096, /* tokens looked at while one line is expanded */
    MOST_STEPS = 2000000,
    MOST_BYTES_READ = 32 * 1024 * 1024
};

typedef struct {
    FrAssembly *assembly;
    FrAsmSpot spot;  /* of the line */
    GArray *written; /* its tokens before expansion */
    const FrSource *open_files[MOST_INCLUDE_DEPTH];
    guint depth;
    guint line_steps, steps;
    gsize bytes_read;
    gboolean has_standard_include, ended;
} Reader;

static void read_file(Reader *reader, const FrSource *file);

static FrAsmSpot spot_of(const Reader *reader, const FrToken *token)
{
    return fr_asm_spot_of(reader->spot, token);
}

static void abandon(Reader *reader, const char *why)
{
    fr_asm_error(reader->assembly, reader->spot, "%s", why);
    reader->assembly->abandoned = TRUE;
}

/* `use` is the token on the line from which this one has come. */
static gboolean expand_token(Reader *reader, FrToken token, const FrToken *use, guint depth)
{
    FrAssembly *assembly = reader->assembly;
    FrAsmName *name = token.type == FR_TOKEN_NAME ? g_hash_table_lookup(assembly->names, token.text) : NULL;
    gboolean good = TRUE;

    reader->steps++;
    if (++reader->line_steps > MOST_LINE_STEPS || depth > MOST_DEFINE_DEPTH)
        return fr_asm_error(assembly, spot_of(reader, use),
                            depth ? _("The #define “%s” runs away: it expands too far")
                                  : _("The line has too many parts at “%s”"),
                            use->text);
    if (!name || name->symbol->kind != FR_K3106_SYMBOL_DEFINE) {
        token.column = use->column;
        token.via = depth ? use->text : NULL;
        g_array_append_val(assembly->tokens, token);
        return TRUE;
    }
    if (name->state == FR_NAME_BUSY)
        return fr_asm_error(assembly, spot_of(reader, use), _("The #define “%s” expands to itself"),
                            token.text);

    name->state = FR_NAME_BUSY;
    for (guint i = name->body; good && fr_asm_token(assembly, i)->type != FR_TOKEN_END; i++)
        good = expand_token(reader, *fr_asm_token(assembly, i), use, depth + 1);
    name->state = FR_NAME_UNKNOWN;
    return good;
}

/* Adds the line's tokens from `first` on to the assembly's, with every #define replaced. */
static guint expand(Reader *reader, guint first)
{
    GArray *tokens = reader->assembly->tokens;
    guint start = tokens->len;

    reader->line_steps = 0;
    for (guint i = first; i < reader->written->len; i++) {
        const FrToken *token = &g_array_index(reader->written, FrToken, i);

        if (!expand_token(reader, *token, token, 0)) {
            FrToken ruin[] = {{FR_TOKEN_BAD, token->column, ""}, {FR_TOKEN_END, token->column, ""}};
            g_array_set_size(tokens, MIN(tokens->len, start + 2));
            g_array_append_vals(tokens, ruin, G_N_ELEMENTS(ruin));
            break;
        }
    }
    return start;
}

static void include(Reader *reader, const char *line, const char *rest)
{
    FrAssembly *assembly = reader->assembly;
    FrAsmSpot spot = reader->spot;
    gboolean is_standard;

    spot.place.column = fr_text_column(line, rest + strspn(rest, " \t"));
    if (assembly->program->inclusions->len >= MOST_INCLUSIONS) {
        abandon(reader, _("Files are included more than 1000 times"));
        return;
    }

    FrK3106Inclusion inclusion = {spot.place, fr_asm_find_include(assembly, spot, rest, &is_standard)};
    reader->has_standard_include |= is_standard;
    if (inclusion.file || is_standard)
        g_array_append_val(assembly->program->inclusions, inclusion);
    if (!inclusion.file)
        return;
    for (guint i = 0; i < reader->depth; i++) {
        if (reader->open_files[i] == inclusion.file) {
            fr_asm_error(assembly, spot, _("The includes form a loop: %s includes itself"),
                         inclusion.file->path);
            return;
        }
    }
    if (reader->depth == MOST_INCLUDE_DEPTH)
        fr_asm_error(assembly, spot, _("Includes nest more than %d deep"), MOST_INCLUDE_DEPTH);
    else
        read_file(reader, inclusion.file);
}

static void define(Reader *reader, const char *line, const char *rest)
{
    FrAssembly *assembly = reader->assembly;
    guint first = assembly->tokens->len;

    fr_asm_lex(assembly, reader->spot, line, rest, assembly->tokens);

    const FrToken *word = fr_asm_token(assembly, first);
    if (word->type != FR_TOKEN_NAME) {
        fr_asm_error(assembly, spot_of(reader, word), _("#define needs a name"));
        return;
    }
    if (fr_token_is(word + 1, "(") && word[1].column == word->column + g_utf8_strlen(word->text, -1))
        fr_asm_error(assembly, spot_of(reader, word + 1), _("A #define cannot have parameters"));

    FrAsmName *name = fr_asm_add_name(assembly, spot_of(reader, word), word->text, FR_K3106_SYMBOL_DEFINE);
    if (name)
        name->body = first + 1;
}

/* The rest of the text if it begins with the word, else NULL. */
static const char *after_word(const char *text, const char *word)
{
    gsize length = strlen(word);
    return g_ascii_strncasecmp(text, word, length) == 0 && strchr(" \t\"<;", text[length]) ? text + length
                                                                                           : NULL;
}

/* Lines with a # come before the lexer, because a file's name is not made of tokens. */
static gboolean read_hash_line(Reader *reader, const char *line)
{
    const char *start = line + strspn(line, " \t");
    gboolean has_hash = *start == '#';
    const char *word = has_hash ? start + 1 + strspn(start + 1, " \t") : start;
    const char *rest;

    reader->spot.place.column = fr_text_column(line, start);
    if ((rest = after_word(word, "include")))
        include(reader, line, rest);
    else if (!has_hash)
        return FALSE;
    else if ((rest = after_word(word, "define")))
        define(reader, line, rest);
    else
        fr_asm_error(reader->assembly, reader->spot, _("Only #include and #define are known, not #%.*s"),
                     (int)strcspn(word, " \t;"), word);
    return TRUE;
}

static gboolean is_operation(const FrToken *token)
{
    K3106Opcode opcode;
    return token->type == FR_TOKEN_NAME &&
           (fr_k3106_find_opcode(token->text, &opcode) || fr_token_is_word(token, "end") ||
            fr_token_is_word(token, "radix"));
}

static gboolean is_equ(const FrToken *token)
{
    return fr_token_is_word(token, "equ") || fr_token_is(token, "=");
}

static gboolean is_other_directive(const FrToken *token)
{
    static const char *const words[] = {"macro",  "endm", "cblock", "endc", "org", "set", "if",  "ifdef",
                                        "ifndef", "else", "endif",  "data", "dw",  "db",  "res", "list"};

    for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
        if (fr_token_is_word(token, words[i]))
            return TRUE;
    return FALSE;
}

static void report_unknown(Reader *reader, const FrToken *token)
{
    FrAssembly *assembly = reader->assembly;
    FrAsmSpot spot = spot_of(reader, token);

    if (token->type == FR_TOKEN_BAD || fr_asm_is_full(assembly))
        return;

    const char *meant = fr_asm_nearest_mnemonic(token->text);
    if (token->type != FR_TOKEN_NAME)
        fr_asm_error(assembly, spot, _("An instruction must stand here, not “%s”"), token->text);
    else if (is_equ(token))
        fr_asm_error(assembly, spot, _("equ needs a name before it"));
    else if (is_other_directive(token))
        fr_asm_error(assembly, spot, _("The directive “%s” is not part of the K-3106’s language"),
                     token->text);
    else if (meant)
        fr_asm_error(assembly, spot, _("There is no instruction “%s”. Did you mean %s?"), token->text, meant);
    else if (token[1].type == FR_TOKEN_END || is_operation(token + 1))
        fr_asm_error(assembly, spot, _("There is no instruction “%s”. A label begins in column 1"),
                     token->text);
    else
        fr_asm_error(assembly, spot, _("There is no instruction “%s”"), token->text);
}

static void add_statement(Reader *reader, K3106Opcode opcode, guint at)
{
    FrAssembly *assembly = reader->assembly;
    FrK3106Program *program = assembly->program;
    FrAsmStatement statement = {spot_of(reader, fr_asm_token(assembly, at)), opcode, program->code_size,
                                at + 1};
    FrK3106Line line = {statement.spot.place, statement.address};

    program->code_size += fr_asm_statement_size(assembly, &statement);
    if (statement.address <= K3106_CODE_BYTES && program->code_size > K3106_CODE_BYTES)
        fr_asm_error(assembly, statement.spot,
                     _("The program is too large from here on: the unit holds 16 KB (%d bytes)"),
                     K3106_CODE_BYTES);
    g_array_append_val(assembly->statements, statement);
    g_array_append_val(program->lines, line);
}

static void set_radix(Reader *reader, const FrToken *token)
{
    if ((fr_token_is_word(token, "dec") || fr_token_is_word(token, "hex")) && token[1].type == FR_TOKEN_END)
        reader->assembly->radix = fr_token_is_word(token, "dec") ? 10 : 16;
    else
        fr_asm_error(reader->assembly, spot_of(reader, token), _("The radix is dec or hex"));
}

static void end_program(Reader *reader, const FrToken *token)
{
    reader->ended = TRUE;
    if (reader->depth > 1)
        fr_asm_warn(reader->assembly, spot_of(reader, token),
                    _("This “end” ends the whole program, not only the included file"));
}

static void read_operation(Reader *reader, guint at)
{
    const FrToken *token = fr_asm_token(reader->assembly, at);
    K3106Opcode opcode;

    if (token->type == FR_TOKEN_NAME && fr_k3106_find_opcode(token->text, &opcode))
        add_statement(reader, opcode, at);
    else if (fr_token_is_word(token, "end"))
        end_program(reader, token);
    else if (fr_token_is_word(token, "radix"))
        set_radix(reader, token + 1);
    else if (token->type != FR_TOKEN_END)
        report_unknown(reader, token);
}

/* A word in column 1 is a label, unless it is an instruction or looks like a misspelt one with its operands.
 */
static gboolean begins_with_label(const Reader *reader, const FrToken *first)
{
    const FrToken *second = first + 1;

    if (first->type != FR_TOKEN_NAME)
        return FALSE;
    if (fr_token_is(second, ":") || is_equ(second))
        return TRUE;

    const FrAsmName *name = g_hash_table_lookup(reader->assembly->names, first->text);
    if (first->column > 1 || is_operation(first) || (name && name->symbol->kind == FR_K3106_SYMBOL_DEFINE))
        return FALSE;
    if (second->type != FR_TOKEN_NAME)
        return second->type == FR_TOKEN_END || second->type == FR_TOKEN_BAD;
    if (is_operation(second) || fr_asm_is_full(reader->assembly))
        return TRUE;
    return !fr_token_is(second + 1, ",") &&
           (!fr_asm_nearest_mnemonic(first->text) || fr_asm_nearest_mnemonic(second->text) ||
            (second[1].type != FR_TOKEN_END && second[1].type != FR_TOKEN_SIGN));
}

static void read_line(Reader *reader, const char *line)
{
    FrAssembly *assembly = reader->assembly;

    if (read_hash_line(reader, line))
        return;
    g_array_set_size(reader->written, 0);
    fr_asm_lex(assembly, reader->spot, line, line, reader->written);

    const FrToken *first = &g_array_index(reader->written, FrToken, 0);
    if (!begins_with_label(reader, first)) {
        read_operation(reader, expand(reader, 0));
        return;
    }

    guint rest = expand(reader, fr_token_is(first + 1, ":") ? 2 : 1);
    gboolean equ = is_equ(fr_asm_token(assembly, rest));
    FrAsmName *name = fr_asm_add_name(assembly, spot_of(reader, first), first->text,
                                      equ ? FR_K3106_SYMBOL_EQU : FR_K3106_SYMBOL_LABEL);
    if (name) {
        name->address = assembly->program->code_size;
        name->body = rest + 1;
    }
    if (!equ)
        read_operation(reader, rest);
}

static void read_file(Reader *reader, const FrSource *file)
{
    FrAssembly *assembly = reader->assembly;
    const char *cursor = file->text;

    reader->open_files[reader->depth++] = file;
    for (guint number = 1; !reader->ended && !assembly->abandoned; number++) {
        g_autofree char *line = fr_text_next_line(&cursor);
        if (!line)
            break;

        reader->spot = (FrAsmSpot){{file->path, number, 1}, reader->spot.order + 1};
        reader->bytes_read += strlen(line);
        if (++reader->steps > MOST_STEPS || assembly->tokens->len > MOST_STEPS ||
            reader->bytes_read > MOST_BYTES_READ)
            abandon(reader, _("The source is too large, with its includes and #defines expanded"));
        else
            read_line(reader, line);
        assembly->abandoned |= fr_asm_is_full(assembly);
    }
    reader->depth--;
}

void fr_asm_read(FrAssembly *assembly)
{
    const FrSource *main = assembly->program->files->pdata[0];
    g_autoptr(GArray) written = g_array_new(FALSE, FALSE, sizeof(FrToken));
    FrAsmSpot top = {{main->path, 1, 1}};
    Reader reader = {assembly, top, written};

    read_file(&reader, main);
    if (assembly->abandoned)
        return;
    if (!reader.has_standard_include)
        fr_asm_warn(assembly, top, _("The maker’s tool needs the line “#include k3106.inc”"));
    if (!reader.ended)
        fr_asm_error(assembly, reader.spot, _("The program must finish with “end”. Is the file cut short?"));
    else if (assembly->statements->len == 0 && assembly->error_count == 0)
        fr_asm_error(assembly, reader.spot, _("The program has no instructions"));
}
