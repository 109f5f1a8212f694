ui_sources += files(
  'command-entry.c',
  'terminal.c',
  'transcript.c',
)
ui_resources += [
  'terminal/terminal.ui',
]
