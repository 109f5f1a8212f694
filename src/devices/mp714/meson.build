host_sources += files(
  'actions.c',
  'board.c',
  'connector.c',
  'device.c',
  'driver.c',
  'explain.c',
  'profile.c',
  'protocol.c',
  'settings.c',
  'stream.c',
  'typed.c',
  'upload.c',
)
