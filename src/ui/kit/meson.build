ui_sources += files(
  'dialogs.c',
  'form.c',
  'lazy.c',
  'paint.c',
  'panel.c',
  'widgets.c',
)
