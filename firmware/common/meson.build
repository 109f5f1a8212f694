firmware_common_sources = files(
  'checksum.c',
  'store.c',
)
