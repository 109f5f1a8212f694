core_sources += files(
  'execute.c',
  'image.c',
  'instructions.c',
  'pins.c',
  'requests.c',
  'vm.c',
)
