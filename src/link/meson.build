host_sources += files(
  'line.c',
  'link.c',
  'ports.c',
  'serial.c',
  'tap.c',
  'transport.c',
)
