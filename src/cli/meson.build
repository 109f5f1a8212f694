cli_sources = files(
  'backup-commands.c',
  'detect-command.c',
  'flash-command.c',
  'help.c',
  'main.c',
  'monitor-command.c',
  'offline-commands.c',
  'options.c',
  'output.c',
  'transfer-commands.c',
  'unit-commands.c',
)
