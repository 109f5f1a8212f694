core_sources = files(
  'asou4.c',
  'commands.c',
  'execute.c',
  'factory.c',
  'image.c',
  'lamp.c',
  'memory.c',
  'registers.c',
  'sequencer.c',
)
