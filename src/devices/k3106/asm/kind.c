/* The program's file formats, and its offline runs. */
#include "base/error.h"
#include "devices/k3106/asm/program.h"
#include "k3106/k3106.h"
#include "k3106/vm/image.h"

#include <glib/gi18n.h>

static const char blank[] = "#include k3106.inc\n"
                            "\n"
                            "        start_task 1, task1\n"
                            "        end_main_task\n"
                            "\n"
                            "task1   SFTStrt 1, d'500'\n"
                            "        SFWtTmr 1\n"
                            "        SFledinv 1\n"
                            "        jmp task1\n"
                            "\n"
                            "        end\n";

static const char no_program[] = "; The unit held no program. This one does nothing either.\n"
                                 "#include k3106.inc\n"
                                 "        end_main_task\n"
                                 "        end\n";

static gpointer read_source(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    return fr_k3106_assemble(source, diagnostics);
}

static gboolean recognise_source(const FrSource *source)
{
    return g_regex_match_simple("^[ \\t]*#?[ \\t]*include[ \\t\"<]+k3106\\.inc|^[^;\\n]*\\bend_main_task\\b",
                                source->text, G_REGEX_MULTILINE | G_REGEX_CASELESS, 0);
}

/* An image with its disassembly for a source. */
static FrK3106Program *reassemble(const FrK3106Program *program, GError **error)
{
    g_autofree char *text = fr_k3106_disassemble(program);
    g_autoptr(FrSource) source = fr_source_new_from_text("disassembly.asm", text);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrK3106Program) assembled = fr_k3106_assemble(source, diagnostics);

    return fr_diagnostics_pass(diagnostics, error) ? g_steal_pointer(&assembled) : NULL;
}

/* The unit takes some images that the assembler never makes, such as an empty one. A unit's backup is its
 * disassembly, so one of those could not be restored. */
static gpointer read_image(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FrK3106Program) program = fr_k3106_program_from_image(source->bytes, &error);
    g_autoptr(FrK3106Program) assembled = program ? reassemble(program, &error) : NULL;

    if (assembled)
        return g_steal_pointer(&program);
    fr_diagnostics_error(diagnostics, (FrPlace){source->path, 1, 1}, "%s", error->message);
    return NULL;
}

static gboolean recognise_image(const FrSource *source)
{
    gsize size;
    const guint8 *bytes = g_bytes_get_data(source->bytes, &size);

    return k3106_image_check(bytes, (guint32)size) != K3106_IMAGE_FOREIGN;
}

static gboolean require_image(const FrK3106Program *program, GError **error)
{
    return program->image || fr_fail(error, FR_ERROR_INVALID, _("The program has errors"));
}

static GBytes *write_source(const FrProgram *program, GError **error)
{
    const FrK3106Program *own = program->data;

    /* Alone in another folder, a source would have lost its includes. */
    if (own->files->len == 1)
        return g_bytes_ref(((FrSource *)own->files->pdata[0])->bytes);
    if (own->files->len == 0 && !own->image)
        return g_bytes_new_static(no_program, strlen(no_program));
    return require_image(own, error) ? fr_text_to_bytes(fr_k3106_disassemble(own)) : NULL;
}

static GBytes *write_image(const FrProgram *program, GError **error)
{
    const FrK3106Program *own = program->data;
    return require_image(own, error) ? g_bytes_ref(own->image) : NULL;
}

/* Writes a format that needs a source; an image is given its disassembly for one. */
static GBytes *write_with_source(const FrK3106Program *program, GBytes *(*write)(const FrK3106Program *),
                                 GError **error)
{
    if (!require_image(program, error))
        return NULL;
    if (program->files->len > 0)
        return write(program);

    g_autoptr(FrK3106Program) assembled = reassemble(program, error);
    return assembled ? write(assembled) : NULL;
}

static GBytes *write_listing(const FrProgram *program, GError **error)
{
    return write_with_source(program->data, fr_k3106_listing, error);
}

static GBytes *write_archive(const FrProgram *program, GError **error)
{
    return write_with_source(program->data, fr_k3106_archive, error);
}

/* None that is written can be taken for the maker's NAME.bin or source.zip. */
static const FrFormat formats[] = {
    {"asm", N_("K-3106 source"), FR_FORMAT_EDITABLE, read_source, write_source, recognise_source, blank,
     "ferrule-k3106"},
    {"k3img", N_("K-3106 image for Ferrule firmware"), FR_FORMAT_BINARY, read_image, write_image,
     recognise_image},
    {"lst", N_("K-3106 listing"), 0, NULL, write_listing},
    {"src.zip", N_("K-3106 source archive"), FR_FORMAT_BINARY, NULL, write_archive},
    {"bin", N_("K-3106 compiled program"), FR_FORMAT_BINARY, read_image, NULL, recognise_image},
    {0},
};

static FrUsage usage(const FrProgram *program)
{
    guint used = ((const FrK3106Program *)program->data)->code_size;
    return (FrUsage){used, K3106_CODE_BYTES, g_strdup_printf(_("%u of %d bytes"), used, K3106_CODE_BYTES)};
}

K3106Vm *fr_k3106_sim_vm(FrSim *sim)
{
    return &((K3106 *)fr_sim_state(sim))->vm;
}

gboolean fr_k3106_load_simulator(const FrK3106Program *program, FrSim *sim, GError **error)
{
    if (!require_image(program, error))
        return FALSE;
    return k3106_rehearse(fr_sim_state(sim), g_bytes_get_data(program->image, NULL),
                          (guint32)g_bytes_get_size(program->image)) ||
           fr_fail(error, FR_ERROR_INVALID, _("The simulator does not accept this program"));
}

static gboolean simulate(const FrProgram *program, FrSim *sim, GError **error)
{
    if (!fr_k3106_load_simulator(program->data, sim, error))
        return FALSE;
    k3106_vm_run(fr_k3106_sim_vm(sim));
    return TRUE;
}

static gboolean check_run(const FrProgram *program, FrSim *sim, GError **error)
{
    const K3106Vm *vm = fr_k3106_sim_vm(sim);
    if (vm->mode != K3106_VM_FAULTED)
        return TRUE;

    const FrK3106Line *line = fr_k3106_line_at(program->data, vm->fault.address);
    g_autofree char *fault = fr_k3106_describe_fault(vm->fault);
    g_autofree char *message = g_strdup_printf(_("%s (at address 0x%04X, after %lld ms)"), fault,
                                               vm->fault.address, (long long)fr_sim_now(sim));
    g_autofree char *placed =
        line ? fr_diagnostic_format(&(FrDiagnostic){FR_SEVERITY_ERROR, line->place, message}) : NULL;
    return fr_fail(error, FR_ERROR_INVALID, "%s", placed ? placed : message);
}

static gboolean is_ferrules_own(const FrProgram *program)
{
    return TRUE;
}

const FrProgramKind fr_k3106_program_kind = {
    .title = N_("Program"),
    .formats = formats,
    .free = (GDestroyNotify)fr_k3106_program_free,
    .usage = usage,
    .simulate = simulate,
    .check_run = check_run,
    .download = fr_k3106_download,
    .is_ferrules_own = is_ferrules_own,
    .review = fr_k3106_review,
    .steps = fr_k3106_upload_steps,
    .start = fr_k3106_start,
};

const GArray *fr_k3106_register_names(const FrProgram *program)
{
    return ((const FrK3106Program *)program->data)->register_names;
}
