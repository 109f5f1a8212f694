ui_sources += files(
  'assist.c',
  'debugging.c',
  'editor.c',
  'inspector.c',
  'panel.c',
  'tabs.c',
)
ui_resources += [
  'k3106/program/editor.ui',
  'k3106/program/ferrule-step-into-symbolic.svg',
  'k3106/program/ferrule-step-over-symbolic.svg',
  'k3106/program/inspector.ui',
  'k3106/program/k3106.lang',
  'k3106/program/style.css',
]
