#include "common/image.h"

#include "common/bytes.h"
#include "common/checksum.h"

static const char mark[8] = "FerruleF";

static uint32_t crc_of(const uint8_t *bytes, uint32_t length)
{
    const size_t from = offsetof(FwImageHeader, length);
    return fw_crc32(0, bytes + from, length - from);
}

FwImageVerdict fw_image_check(const uint8_t *bytes, size_t available, FwImage *image)
{
    const FwImageHeader *header = (const FwImageHeader *)bytes;

    if (available < sizeof mark || !fw_equal(bytes, mark, sizeof mark))
        return FW_IMAGE_NOT_ONE;
    if (available < FW_IMAGE_HEADER)
        return FW_IMAGE_BAD_LENGTH;
    if (fw_get32(header->format) != FW_IMAGE_FORMAT)
        return FW_IMAGE_OTHER_FORMAT;

    uint32_t length = fw_get32(header->length);
    if (length <= FW_IMAGE_HEADER || length > available || length > FW_IMAGE_MAX)
        return FW_IMAGE_BAD_LENGTH;
    if (fw_get32(header->crc) != crc_of(bytes, length))
        return FW_IMAGE_DAMAGED;
    image->length = length;
    image->crc = fw_get32(header->crc);
    fw_take_name(image->device, sizeof image->device, header->device);
    fw_take_name(image->board, sizeof image->board, header->board);
    fw_take_name(image->version, sizeof image->version, header->version);
    return FW_IMAGE_GOOD;
}

void fw_image_seal(uint8_t *bytes, uint32_t length, const char *device, const char *board,
                   const char *version)
{
    FwImageHeader *header = (FwImageHeader *)bytes;

    for (size_t i = 0; i < FW_IMAGE_HEADER; i++)
        bytes[i] = 0;
    fw_copy(header->mark, mark, sizeof mark);
    fw_put32(header->format, FW_IMAGE_FORMAT);
    fw_put32(header->length, length);
    fw_set_text((char *)header->device, sizeof header->device, device);
    fw_set_text((char *)header->board, sizeof header->board, board);
    fw_set_text((char *)header->version, sizeof header->version, version);
    fw_put32(header->crc, crc_of(bytes, length));
}
