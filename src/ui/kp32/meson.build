ui_sources += files('ui.c')
ui_resources += ['kp32/picture.svg']
