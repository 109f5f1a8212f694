core_sources = files(
  'commands.c',
  'logic.c',
  'programming.c',
  'tk2.c',
)
