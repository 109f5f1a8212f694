ui_sources += files('editor.c', 'front-panel.c', 'live-text.c', 'signal-list.c', 'ui.c')
ui_resources += ['tk2/ferrule-tk2.lang', 'tk2/picture.svg', 'tk2/style.css']
