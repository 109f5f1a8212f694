ui_deps = [
  core_dep,
  dependency('gtk4', version: '>= 4.8'),
  dependency('gtksourceview-5', version: '>= 5.6'),
  dependency('libadwaita-1', version: '>= 1.2'),
]

# Each folder adds its sources, and its resources by their path below this folder.
ui_sources = files('commands.c', 'connecting.c', 'device-ui.c', 'sight.c', 'station.c')
ui_resources = [
  'icons/ferrule-monitor-symbolic.svg',
  'icons/ferrule-terminal-symbolic.svg',
  'icons/ferrule-upload-symbolic.svg',
  'style.css',
]
foreach folder : ['kit', 'code', 'editor', 'monitor', 'terminal', 'wizard', 'help', 'shell'] + devices
  subdir(folder)
endforeach

# Styles, languages and icons are gathered where the application and GTK look for them.
entries = []
foreach path : ui_resources
  alias = path
  if path.endswith('.css')
    alias = 'styles' / path.underscorify()
  elif path.endswith('.lang')
    alias = 'languages' / fs.name(path)
  elif path.endswith('-symbolic.svg')
    alias = 'icons/scalable/actions' / fs.name(path)
  endif
  entries += f'<file alias="@alias@">@path@</file>'
endforeach
resource_list = configure_file(
  input: 'resources.gresource.xml.in',
  output: 'resources.gresource.xml',
  configuration: {'ENTRIES': '\n    '.join(entries)},
)
ui_sources += gnome.compile_resources('resources', resource_list, source_dir: ['.', '../../data', '../..'])
