#include "fuzz/seals.h"

#include "common/bytes.h"
#include "common/checksum.h"
#include "common/image.h"
#include "common/store.h"
#include "devices/tk2/record.h"
#include "k3106/vm/image.h"
#include "tk2/tk2.h"

#include <string.h>

void seal_firmware(guint8 *image, gsize size)
{
    gsize checked = offsetof(FwImageHeader, length);

    if (size >= sizeof(FwImageHeader))
        fw_put32(((FwImageHeader *)image)->crc, fw_crc32(0, image + checked, size - checked));
}

void seal_k3106_image(guint8 *image, gsize size)
{
    if (size >= K3106_IMAGE_HEADER)
        k3106_image_make_header(image, image + K3106_IMAGE_HEADER, (guint16)(size - K3106_IMAGE_HEADER));
}

void seal_tk2_image(guint8 *image, gsize size)
{
    if (size < TK2_HEADER)
        return;

    guint16 length = GUINT16_TO_LE(size - TK2_HEADER);
    guint32 crc = GUINT32_TO_LE(fw_crc32(0, image + TK2_HEADER, size - TK2_HEADER));

    memcpy(image + TK2_AT_LENGTH, &length, sizeof length);
    memcpy(image + TK2_AT_CRC, &crc, sizeof crc);
}

/* The last pair in a run of hexadecimal digits is the checksum of the others. */
static void seal_digits(guint8 *text, gsize size)
{
    guint8 bytes[TK2_RECORD_HEAD + G_MAXUINT8 + 1];
    gsize count = fr_tk2_decode_hex((const char *)text, size, bytes, sizeof bytes);
    char digits[3];

    if (count < 2)
        return;
    g_snprintf(digits, sizeof digits, "%02X", (guint8)-fr_tk2_sum(bytes, count - 1));
    memcpy(text + 2 * (count - 1), digits, 2);
}

void seal_tk2_sums(guint8 *bytes, gsize size)
{
    if (size == TK2_FRAME_LENGTH && bytes[0] == TK2_FRAME_MARK) {
        bytes[size - 1] = (guint8)-fr_tk2_sum(bytes, size - 1);
        return;
    }
    for (gsize i = 0; i < size; i++)
        if (bytes[i] == ':' || bytes[i] == '?' || bytes[i] == '#')
            seal_digits(bytes + i + 1, size - i - 1);
}

/* Whole pages follow the file's header. */
void seal_flash_records(guint8 *flash, gsize size)
{
    for (gsize at = size % FW_FLASH_PAGE; at + FW_STORE_HEADER <= size; at += FW_FLASH_PAGE) {
        struct {
            guint32 mark, sequence, length, crc;
        } header;

        memcpy(&header, flash + at, sizeof header);
        if (GUINT32_FROM_LE(header.length) > size - at - FW_STORE_HEADER)
            continue;
        header.crc = GUINT32_TO_LE(fw_crc32(fw_crc32(0, flash + at, sizeof header - sizeof header.crc),
                                            flash + at + FW_STORE_HEADER, GUINT32_FROM_LE(header.length)));
        memcpy(flash + at, &header, sizeof header);
    }
}

GBytes *sealed_copy(GBytes *input, Seal seal)
{
    gsize size;
    guint8 *copy = g_bytes_unref_to_data(g_bytes_ref(input), &size);

    seal(copy, size);
    return g_bytes_new_take(copy, size);
}
