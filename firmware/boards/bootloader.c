#include "boards/bootloader.h"

#include "boards/door.h"
#include "common/bytes.h"

FwNameplate fw_nameplate_for(const FwCore *core, uint8_t model)
{
    FwNameplate plate = {.model = model, .announces = core->knock != NULL};

    fw_set_text(plate.device, sizeof plate.device, core->name);
    fw_put32(plate.baud, core->baud);
    return plate;
}

static const FwNameplate *nameplate(const FwBoard *board)
{
    return (const FwNameplate *)(board->flash + FW_BOOT_NAMEPLATE);
}

static bool is_for_this_unit(const FwBootloader *self, const uint8_t *bytes, uint32_t available,
                             FwImage *image)
{
    return fw_image_check(bytes, available, image) == FW_IMAGE_GOOD &&
           fw_equal(image->device, self->identity.device, sizeof image->device) &&
           fw_equal(image->board, self->identity.board, sizeof image->board);
}

/* The identity names the firmware that a restart would run. */
static bool take_as_firmware(FwBootloader *self, const uint8_t *bytes, uint32_t available)
{
    FwImage image;
    bool good = is_for_this_unit(self, bytes, available, &image);

    self->identity.image_crc = good ? image.crc : 0;
    fw_set_text(self->identity.version, sizeof self->identity.version, good ? image.version : "");
    return good;
}

static bool accepts(void *self, const uint8_t *bytes, uint32_t length)
{
    FwImage image;
    return is_for_this_unit(self, bytes, length, &image) && image.length == length;
}

static void committed(void *self, const uint8_t *bytes, uint32_t length)
{
    take_as_firmware(self, bytes, length);
}

void fw_boot_init(FwBootloader *self, const FwBoard *board, uint32_t store_offset, uint8_t unit)
{
    self->board = board;
    self->unit = unit;
    self->identity = fw_identity(board, nameplate(board)->device, nameplate(board)->model);
    self->identity.in_bootloader = true;
    self->regions[0] = (FwRegion){FW_REGION_FIRMWARE, {store_offset, FW_IMAGE_MAX}, accepts, committed};
    self->map.regions = self->regions;
    self->service = (FwService){&self->map, board, self};
}

bool fw_boot_install(FwBootloader *self)
{
    const FwBoard *board = self->board;
    const uint8_t *installed = board->flash + FW_BOOT_IMAGE;
    uint32_t length;
    const uint8_t *newest = fw_store_find(board, self->regions[0].store, &length);

    if (newest && !fw_equal(installed, newest, length)) {
        for (uint32_t at = 0; at < length; at += FW_FLASH_PAGE) {
            board->erase_page(board->context, FW_BOOT_IMAGE + at);
            board->write_flash(board->context, FW_BOOT_IMAGE + at, newest + at,
                               length - at < FW_FLASH_PAGE ? length - at : FW_FLASH_PAGE);
        }
    }
    return take_as_firmware(self, installed, FW_IMAGE_MAX);
}

static FwModbusException read_registers(void *self, uint16_t address, uint16_t count, uint8_t *bytes)
{
    return fw_service_read(&((FwBootloader *)self)->service, address, count, bytes);
}

static FwModbusException write_registers(void *self, uint16_t address, uint16_t count, const uint8_t *bytes)
{
    return fw_service_write(&((FwBootloader *)self)->service, address, count, bytes);
}

static FwIdentity identify(void *self)
{
    return ((const FwBootloader *)self)->identity;
}

static void serve(FwBootloader *self, const FwModbusFrame *frame)
{
    static const FwModbusServer server = {read_registers, write_registers, identify};

    if (frame->unit == self->unit)
        fw_rtu_serve(&server, self, self->board, 0, frame);
}

void fw_boot_receive(FwBootloader *self, uint8_t byte)
{
    FwModbusFrame frame;

    if (fw_rtu_receive(&self->receiver, fw_modbus_request_length, byte, &frame))
        serve(self, &frame);
}

/* Somebody is speaking the device's own protocol. The words are for a person, the frame for an update. */
static void announce(const FwBootloader *self)
{
    static const char words[] = "bootloader: update the firmware\r\n";

    self->board->send(self->board->context, 0, (const uint8_t *)words, sizeof words - 1);
    fw_announce(self->board, self->unit, &self->identity);
}

void fw_boot_advance(FwBootloader *self, uint32_t ms)
{
    bool had_bytes = self->receiver.length > 0;
    FwModbusFrame frame;

    if (fw_rtu_advance(&self->receiver, fw_modbus_request_length, ms, &frame))
        serve(self, &frame);
    else if (had_bytes && self->receiver.length == 0 && nameplate(self->board)->announces)
        announce(self);
}
