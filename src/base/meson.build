host_sources += files(
  'csv.c',
  'diagnostics.c',
  'error.c',
  'facts.c',
  'files.c',
  'json-syntax.c',
  'json-write.c',
  'json.c',
  'number.c',
  'source.c',
  'text.c',
  'trace.c',
)
