# The picture needs no window, so tests draw it too.
plot_sources = files('lane.c', 'plot-draw.c', 'plot-traces.c', 'plot.c')
ui_sources += plot_sources
ui_sources += files(
  'chart-input.c',
  'chart.c',
  'chooser.c',
  'event-log.c',
  'lane-settings.c',
  'monitor.c',
  'scope-actions.c',
  'scope.c',
  'trigger-dialog.c',
)
ui_resources += [
  'monitor/chooser.ui',
  'monitor/event-log.ui',
  'monitor/monitor.css',
  'monitor/scope.ui',
  'monitor/trigger-dialog.ui',
]
