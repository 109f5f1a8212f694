ui_sources += files(
  'application.c',
  'connection-bar.c',
  'detect-button.c',
  'page.c',
  'preferences.c',
  'station-list.c',
  'station-row.c',
  'unit-actions.c',
  'window-actions.c',
  'window-closing.c',
  'window-files.c',
  'window.c',
)
ui_resources += [
  'shell/connection-bar.ui',
  'shell/help-overlay.ui',
  'shell/page.ui',
  'shell/window.ui',
]
