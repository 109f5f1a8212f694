ui_sources += files(
  'editor-actions.c',
  'editor.c',
  'follower.c',
  'front-panel.c',
  'grid-entry.c',
  'grid-input.c',
  'grid-paint.c',
  'grid.c',
  'preview.c',
  'sheet.c',
  'ui.c',
)
ui_resources += ['kp32/editor.ui', 'kp32/kp32.css', 'kp32/kp32.lang', 'kp32/picture.svg']
