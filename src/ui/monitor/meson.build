ui_sources += files('monitor.c')
