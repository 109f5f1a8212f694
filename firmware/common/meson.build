firmware_common_sources = files(
  'checksum.c',
  'identity.c',
  'image.c',
  'modbus-frames.c',
  'modbus-server.c',
  'service.c',
  'store.c',
)
