host_sources += files(
  'device.c',
  'driver.c',
  'explain.c',
  'probe.c',
  'register-commands.c',
  'registers.c',
  'route.c',
  'scan.c',
  'settings-check.c',
  'settings-file.c',
  'settings-upload.c',
  'settings.c',
  'site.c',
  'terminal.c',
  'value.c',
)
subdir('asm')
