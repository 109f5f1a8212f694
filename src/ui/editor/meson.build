ui_sources += files(
  'document-files.c',
  'document.c',
  'draft.c',
  'file-commands.c',
  'player.c',
  'problem-list.c',
  'program-actions.c',
  'program-view.c',
)
ui_resources += [
  'editor/program-view.ui',
]
