host_sources += files(
  'csv.c',
  'diagnostics.c',
  'error.c',
  'facts.c',
  'files.c',
  'number.c',
  'source.c',
  'text.c',
  'trace.c',
)
