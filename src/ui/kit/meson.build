ui_sources += files(
  'dialogs.c',
  'editor-keys.c',
  'form.c',
  'lazy.c',
  'paint.c',
  'panel.c',
  'port-chooser.c',
  'widgets.c',
)
