#include "k3106/vm/image.h"

#include "common/bytes.h"
#include "common/checksum.h"

enum {
    MARK_BYTES = 4,
    VERSION_AT = 4,
    LENGTH_AT = 6,
    CRC_AT = 8,
    /* Jumps are checked against this much code at a time, to spare the stack. */
    WINDOW = 2048
};

static const uint8_t mark[MARK_BYTES] = {'F', 'K', '3', '1'};

void k3106_image_make_header(uint8_t header[K3106_IMAGE_HEADER], const uint8_t *code, uint16_t length)
{
    uint32_t crc = fw_crc32(0, code, length);

    for (unsigned i = 0; i < MARK_BYTES; i++) {
        header[i] = mark[i];
        header[CRC_AT + i] = (uint8_t)(crc >> 8 * i);
    }
    header[VERSION_AT] = K3106_IMAGE_VERSION;
    header[VERSION_AT + 1] = 0;
    header[LENGTH_AT] = (uint8_t)length;
    header[LENGTH_AT + 1] = (uint8_t)(length >> 8);
}

/* Whether every instruction is valid, and every jump into the window lands on one. */
static bool check_window(const uint8_t *code, uint32_t length, uint32_t from)
{
    uint8_t starts[WINDOW / 8] = {0};
    K3106Instruction instruction;

    for (uint32_t at = 0; at < length; at += instruction.size) {
        if (!k3106_decode(code, length, at, &instruction))
            return false;
        if (at - from < WINDOW)
            starts[(at - from) / 8] |= (uint8_t)(1U << at % 8);
    }
    for (uint32_t at = 0; k3106_decode(code, length, at, &instruction); at += instruction.size) {
        const char *kinds = k3106_operand_kinds(instruction.opcode);

        for (uint8_t i = 0; kinds[i]; i++) {
            uint32_t target = instruction.operands[i];
            if (kinds[i] != K3106_OPERAND_LABEL || target == length)
                continue;
            if (target > length ||
                (target - from < WINDOW && !(starts[(target - from) / 8] >> target % 8 & 1)))
                return false;
        }
    }
    return true;
}

K3106ImageVerdict k3106_image_check(const uint8_t *image, uint32_t length)
{
    uint8_t header[K3106_IMAGE_HEADER];

    if (length < MARK_BYTES || !fw_equal(image, mark, MARK_BYTES))
        return K3106_IMAGE_FOREIGN;
    if (length > VERSION_AT && image[VERSION_AT] > K3106_IMAGE_VERSION)
        return K3106_IMAGE_NEWER;
    if (length < K3106_IMAGE_HEADER || length > K3106_IMAGE_BYTES)
        return K3106_IMAGE_DAMAGED;

    const uint8_t *code = image + K3106_IMAGE_HEADER;
    uint16_t code_length = (uint16_t)(length - K3106_IMAGE_HEADER);

    k3106_image_make_header(header, code, code_length);
    if (!fw_equal(image, header, K3106_IMAGE_HEADER))
        return K3106_IMAGE_DAMAGED;
    for (uint32_t from = 0; from < code_length; from += WINDOW)
        if (!check_window(code, code_length, from))
            return K3106_IMAGE_BAD_CODE;
    return K3106_IMAGE_GOOD;
}
