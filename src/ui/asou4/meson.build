ui_sources += files(
  'colour-button.c',
  'export.c',
  'fields.c',
  'inspector.c',
  'knee.c',
  'listing-editor.c',
  'paint.c',
  'panel.c',
  'session.c',
  'settings.c',
  'show-editor.c',
  'stage.c',
  'timeline-actions.c',
  'timeline-paint.c',
  'timeline-pointer.c',
  'timeline.c',
  'tools-view.c',
  'ui.c',
)
ui_resources += ['asou4/ou4.lang', 'asou4/picture.svg', 'asou4/show-editor.ui', 'asou4/style.css']
foreach icon : ['select', 'on', 'level', 'fade', 'blink', 'chase', 'ping-pong', 'wave', 'sparkle']
  ui_resources += f'asou4/icons/ferrule-@icon@-tool-symbolic.svg'
endforeach
