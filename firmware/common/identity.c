#include "common/identity.h"

#include "common/bytes.h"

static const char mark[] = "Ferrule";

enum {
    AT_MAP_VERSION = sizeof mark - 1,
    AT_FLAGS,
    AT_MODEL,
    AT_SERVICE_PORT,
    AT_IMAGE_CRC = AT_SERVICE_PORT + 2,
    AT_DEVICE = AT_IMAGE_CRC + 4,
    AT_BOARD = AT_DEVICE + FW_DEVICE_NAME_SIZE,
    AT_VERSION = AT_BOARD + FW_BOARD_NAME_SIZE,
    FLAG_IN_BOOTLOADER = 1
};

_Static_assert(AT_VERSION + FW_VERSION_SIZE == FW_IDENTITY_SIZE, "the fields fill the identity");

FwIdentity fw_identity(const FwBoard *board, const char *device, uint8_t model)
{
    static const FwFirmware simulated = {FW_SIMULATOR_BOARD, FW_VERSION, 0};
    const FwFirmware *firmware = board->firmware ? board->firmware : &simulated;
    FwIdentity identity = {.map_version = FW_SERVICE_MAP_VERSION, .model = model, .image_crc = firmware->crc};

    fw_set_text(identity.device, sizeof identity.device, device);
    fw_set_text(identity.board, sizeof identity.board, firmware->board);
    fw_set_text(identity.version, sizeof identity.version, firmware->version);
    return identity;
}

void fw_identity_encode(const FwIdentity *identity, uint8_t bytes[FW_IDENTITY_SIZE])
{
    fw_copy(bytes, mark, AT_MAP_VERSION);
    bytes[AT_MAP_VERSION] = identity->map_version;
    bytes[AT_FLAGS] = identity->in_bootloader ? FLAG_IN_BOOTLOADER : 0;
    bytes[AT_MODEL] = identity->model;
    fw_put16(bytes + AT_SERVICE_PORT, identity->service_port);
    fw_put32(bytes + AT_IMAGE_CRC, identity->image_crc);
    fw_copy(bytes + AT_DEVICE, identity->device, sizeof identity->device);
    fw_copy(bytes + AT_BOARD, identity->board, sizeof identity->board);
    fw_copy(bytes + AT_VERSION, identity->version, sizeof identity->version);
}

bool fw_identity_decode(const uint8_t *bytes, size_t length, FwIdentity *identity)
{
    if (length < FW_IDENTITY_SIZE || !fw_equal(bytes, mark, AT_MAP_VERSION))
        return false;
    identity->map_version = bytes[AT_MAP_VERSION];
    identity->in_bootloader = bytes[AT_FLAGS] & FLAG_IN_BOOTLOADER;
    identity->model = bytes[AT_MODEL];
    identity->service_port = fw_get16(bytes + AT_SERVICE_PORT);
    identity->image_crc = fw_get32(bytes + AT_IMAGE_CRC);
    fw_take_name(identity->device, sizeof identity->device, bytes + AT_DEVICE);
    fw_take_name(identity->board, sizeof identity->board, bytes + AT_BOARD);
    fw_take_name(identity->version, sizeof identity->version, bytes + AT_VERSION);
    return true;
}
