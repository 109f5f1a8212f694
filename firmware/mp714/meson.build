core_sources = files(
  'commands.c',
  'mp714.c',
)
