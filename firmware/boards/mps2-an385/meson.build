port_sources = files(
  'clock.c',
  'flash.c',
  'pins.c',
  'startup.c',
  'uart.c',
)
