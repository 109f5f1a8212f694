core_sources = files(
  'kp32.c',
  'sequencer.c',
  'variables.c',
)
