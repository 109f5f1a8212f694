ui_sources += files(
  'chart-input.c',
  'chart.c',
  'chooser.c',
  'event-log.c',
  'lane.c',
  'monitor.c',
  'plot-draw.c',
  'plot-traces.c',
  'plot.c',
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
