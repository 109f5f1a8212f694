#include "devices/asou4/program.h"

#include "asou4/asou4.h"
#include "base/error.h"

#include <glib/gi18n.h>

Asou4Settings fr_asou4_file_settings(void)
{
    Asou4Settings settings = asou4_default_settings();

    settings.number = FR_ASOU4_OWN_NUMBER;
    return settings;
}

FrAsou4Program *fr_asou4_program_new(void)
{
    FrAsou4Program *program = g_new0(FrAsou4Program, 1);

    program->image.settings = fr_asou4_file_settings();
    program->headings = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    return program;
}

void fr_asou4_program_free(FrAsou4Program *program)
{
    g_clear_pointer(&program->show, fr_asou4_show_free);
    g_hash_table_unref(program->headings);
    g_free(program);
}

Asou4Memory fr_asou4_memory(const FrModel *model)
{
    return model->core_model == ASOU4_MODEL_E ? ASOU4_EXTERNAL_MEMORY : ASOU4_INTERNAL_MEMORY;
}

guint fr_asou4_capacity(Asou4Memory memory)
{
    return (guint)memory.segments * memory.commands;
}

guint fr_asou4_program_extent(const FrAsou4Program *program)
{
    guint extent = ASOU4_MOST_COMMANDS;

    while (extent > 0 && program->image.commands[extent - 1].code == ASOU4_EMPTY)
        extent--;
    return extent;
}

GBytes *fr_asou4_program_to_bytes(const FrAsou4Program *program, guint8 own_number)
{
    gsize size = ASOU4_IMAGE_SIZE(fr_asou4_program_extent(program));
    Asou4Settings *settings = g_memdup2(&program->image, size);

    if (settings->number == FR_ASOU4_OWN_NUMBER)
        settings->number = own_number;
    return g_bytes_new_take(settings, size);
}

FrAsou4Program *fr_asou4_program_from_bytes(GBytes *bytes, GError **error)
{
    gsize size;
    const guint8 *data = g_bytes_get_data(bytes, &size);

    if (size > 0 && data[0] > ASOU4_IMAGE_VERSION) {
        fr_fail(error, FR_ERROR_REFUSED, _("The unit’s program was written by a newer Ferrule"));
        return NULL;
    }
    if (!asou4_image_is_sound(data, size, ASOU4_EXTERNAL_MEMORY)) {
        fr_fail(error, FR_ERROR_DAMAGED, _("The unit’s memory does not hold a whole program"));
        return NULL;
    }

    FrAsou4Program *program = fr_asou4_program_new();
    memcpy(&program->image, data, size);
    for (guint i = 0; i < ASOU4_MOST_COMMANDS; i++)
        program->used += program->image.commands[i].code != ASOU4_EMPTY;
    return program;
}
