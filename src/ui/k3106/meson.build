ui_sources += files(
  'menu-view.c',
  'register-grid.c',
  'register-view.c',
  'settings-editor.c',
  'ui.c',
  'value-entry.c',
  'watch-list.c',
  'watch-row.c',
)
ui_resources += [
  'k3106/menu-view.ui',
  'k3106/picture.svg',
  'k3106/register-view.ui',
  'k3106/settings-editor.ui',
  'k3106/style.css',
  'k3106/watch-row.ui',
]
subdir('program')
