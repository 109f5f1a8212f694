host_sources += files(
  'endpoints.c',
  'server.c',
  'sim-transport.c',
  'sim.c',
  'wire.c',
)
