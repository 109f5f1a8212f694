host_sources += files(
  'line.c',
  'link.c',
  'modbus-service.c',
  'modbus-text.c',
  'modbus.c',
  'ports.c',
  'serial.c',
  'tap.c',
  'transport.c',
)
