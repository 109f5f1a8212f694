project(
  'ferrule',
  'c',
  version: '0.1.0',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

# The registry. Each id is a folder in firmware/, firmware/programs/, src/devices/, src/ui/ and tests/.
devices = [
  'kp32',
  'asou4',
  'tk2',
  'mp714',
  'k3106',
]

app_id = 'org.ferrule.Ferrule'
data_dir = get_option('datadir') / 'ferrule'

cc = meson.get_compiler('c')
fs = import('fs')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Ferrule"',
  # Newer API warns, and what later versions deprecate does not.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks have fixed signatures, and tables leave their optional members zero.
    '-Wno-missing-field-initializers',
    '-Wno-unused-parameter',
  ),
  language: 'c',
)

configure_file(
  output: 'config.h',
  configuration: {
    'FR_APP_ID': '"@0@"'.format(app_id),
    'FR_DATA_DIR': '"@0@"'.format(get_option('prefix') / data_dir),
    'FR_VERSION': '"@0@"'.format(meson.project_version()),
    'GETTEXT_PACKAGE': '"ferrule"',
  },
)

each_device = ''
foreach device : devices
  each_device += ' X(@0@)'.format(device)
endforeach
configure_file(output: 'device-list.h', configuration: {'FR_EACH_DEVICE(X)': each_device.strip()})

includes = include_directories('.', 'firmware', 'src')

for_board = host_machine.system() == 'none'
subdir('firmware')
if for_board
  subdir_done()
endif
subdir('src')
subdir('po')

# The programs are built here, and linked to from here, so that they run from the build tree.
ferrulectl = executable('ferrulectl', cli_sources, dependencies: core_dep, install: true)
if get_option('window')
  subdir('data')
  subdir('src/ui')
  ferrule = executable('ferrule', 'src/ui/main.c', ui_sources, dependencies: ui_deps, install: true)
  alias_target('application', ferrule, ferrulectl, schemas, catalogues)
endif
run_command('ln', '-sfn', meson.project_source_root() / 'firmware/programs', meson.project_build_root() / 'programs', check: true)

if get_option('tests')
  subdir('tests')
endif
