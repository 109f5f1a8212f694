/* Updating a unit's firmware. It is an upload like any other, to a stand-in for the device whose driver
 * talks to the bootloader and whose one kind of program is the firmware image. */
#pragma once

#include "service/upload.h"

#define FR_FIRMWARE_EXTENSION "fwimg"

/* The stand-in, which lives as long as the program. It can only be opened, identified and uploaded to. */
const FrDevice *fr_firmware_device(const FrDevice *device);

/* The path of the image that was installed with Ferrule. */
char *fr_firmware_bundled_path(const FrDevice *device, GError **error);

/* The id of the device that a file is a good image for, or NULL. */
char *fr_firmware_target(const FrSource *source);

/* Fails if the image is another device's. The review checks this too. */
gboolean fr_firmware_check_device(const FrProgram *image, GError **error);
const char *fr_firmware_version(const FrProgram *image);
