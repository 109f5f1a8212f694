ui_sources += files(
  'code-view.c',
  'completion.c',
  'find-bar.c',
)
