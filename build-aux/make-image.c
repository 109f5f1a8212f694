/* Wraps a core's code as an update image, with the firmware's own idea of the format.
 * Usage: make-image DEVICE BOARD VERSION CORE_FLASH_SIZE CODE IMAGE HEADERS
 * HEADERS is what lies between the bootloader and the code on a new board. */
#include "boards/bootloader.h"
#include "device-list.h"

#include <glib.h>
#include <string.h>

#define DECLARE(id) extern const FwCore id##_core;
#define ADDRESS(id) &id##_core,

FR_EACH_DEVICE(DECLARE)

enum {
    DEVICE = 1,
    BOARD,
    VERSION,
    CORE_FLASH_SIZE,
    CODE,
    IMAGE,
    HEADERS,
    ARGUMENTS
};

static const FwCore *find_core(const char *name)
{
    static const FwCore *const cores[] = {FR_EACH_DEVICE(ADDRESS) NULL};
    const FwCore *const *core = cores;

    while (*core && !g_str_equal((*core)->name, name))
        core++;
    return *core;
}

static gboolean write_files(const FwCore *core, char **argv, GError **error)
{
    g_autofree char *code = NULL;
    gsize length;

    if (!g_file_get_contents(argv[CODE], &code, &length, error))
        return FALSE;

    g_autofree guint8 *flash = g_malloc(FW_BOOT_IMAGE + FW_IMAGE_HEADER + length);
    guint8 *image = flash + FW_BOOT_IMAGE;
    FwNameplate plate = fw_nameplate_for(core, 0);

    memset(flash, FW_FLASH_ERASED, FW_BOOT_IMAGE);
    memcpy(flash + FW_BOOT_NAMEPLATE, &plate, sizeof plate);
    memcpy(image + FW_IMAGE_HEADER, code, length);
    length += FW_IMAGE_HEADER;
    fw_image_seal(image, (guint32)length, core->name, argv[BOARD], argv[VERSION]);
    return g_file_set_contents(argv[IMAGE], (char *)image, (gssize)length, error) &&
           g_file_set_contents(argv[HEADERS], (char *)flash, FW_BOOT_IMAGE + FW_IMAGE_HEADER, error);
}

int main(int argc, char **argv)
{
    const FwCore *core = argc == ARGUMENTS ? find_core(argv[DEVICE]) : NULL;
    g_autoptr(GError) error = NULL;

    if (!core)
        g_printerr("Usage: make-image DEVICE BOARD VERSION CORE_FLASH_SIZE CODE IMAGE HEADERS\n");
    else if (core->flash_size > g_ascii_strtoull(argv[CORE_FLASH_SIZE], NULL, 10))
        g_printerr("%s stores %u bytes, but the board has room for %s\n", core->name, core->flash_size,
                   argv[CORE_FLASH_SIZE]);
    else if (!write_files(core, argv, &error))
        g_printerr("%s\n", error->message);
    else
        return 0;
    return 1;
}
