/* Mutation seldom gets past a checksum, so each of these makes one kind true, in place. */
#pragma once

#include <glib.h>

typedef void (*Seal)(guint8 *bytes, gsize size);

void seal_firmware(guint8 *image, gsize size);
void seal_k3106_image(guint8 *image, gsize size);
void seal_tk2_image(guint8 *image, gsize size);
/* Every HEX record, command and packet in a text, and a monitor frame that stands alone. */
void seal_tk2_sums(guint8 *bytes, gsize size);
/* In a simulator's state file. */
void seal_flash_records(guint8 *flash, gsize size);

GBytes *sealed_copy(GBytes *input, Seal seal);
