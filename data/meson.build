share = get_option('datadir')

install_data(app_id + '.gschema.xml', install_dir: share / 'glib-2.0/schemas')
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')

install_data('icons' / app_id + '.svg', install_dir: share / 'icons/hicolor/scalable/apps')
install_data('icons' / app_id + '-symbolic.svg', install_dir: share / 'icons/hicolor/symbolic/apps')
install_data('ferrulectl.bash', rename: 'ferrulectl', install_dir: share / 'bash-completion/completions')
install_man('ferrule.1', 'ferrulectl.1')

# A store needs the screenshots on the web; until a packager names that place, the installed ones serve.
screenshots = get_option('screenshots_url')
if screenshots == ''
  screenshots = 'file://' + get_option('prefix') / data_dir / 'screenshots'
  install_subdir('../docs/images', install_dir: data_dir / 'screenshots', strip_directory: true)
endif
metainfo = configure_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml.in',
  configuration: {'SCREENSHOTS': screenshots},
)

foreach file : [
  [app_id + '.desktop.in', app_id + '.desktop', 'desktop', 'applications'],
  [metainfo, app_id + '.metainfo.xml', 'xml', 'metainfo'],
  [app_id + '.mime.xml.in', app_id + '.xml', 'xml', 'mime/packages'],
]
  i18n.merge_file(input: file[0], output: file[1], type: file[2], po_dir: '../po', install: true, install_dir: share / file[3])
endforeach

gnome.post_install(
  glib_compile_schemas: true,
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)

subdir('styles')
