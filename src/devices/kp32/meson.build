host_sources += files(
  'actions.c',
  'board.c',
  'check.c',
  'csv-format.c',
  'device.c',
  'driver.c',
  'explain.c',
  'program.c',
  'protocol.c',
  'text-format.c',
  'upload.c',
  'variables.c',
)
