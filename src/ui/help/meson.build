ui_sources += files('help.c', 'mallard.c')

help_pages = ['index', 'first-steps', 'flashing', 'recording', 'terminal', 'troubleshooting'] + devices
foreach page : help_pages
  ui_resources += f'help/C/@page@.page'
  install_data(meson.project_source_root() / f'help/C/@page@.page', install_dir: get_option('datadir') / 'help/C/ferrule')
endforeach
