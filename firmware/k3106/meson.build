core_sources = files(
  'bus.c',
  'forward.c',
  'k3106.c',
  'lan.c',
  'menu.c',
  'protocol.c',
  'registers.c',
  'service.c',
  'settings.c',
)
subdir('vm')
