ui_sources += files(
  'editor.c',
  'front-panel.c',
  'picture.c',
  'signal-row.c',
  'ui.c',
)
ui_resources += ['mp714/editor.ui', 'mp714/mp714.css', 'mp714/picture.svg']
