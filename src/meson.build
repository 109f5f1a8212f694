core_deps = [
  dependency('gio-2.0', version: '>= 2.74'),
  dependency('json-glib-1.0'),
  dependency('libmodbus'),
  dependency('libserialport'),
  cc.find_library('m'),
]

host_sources = files('devices/registry.c')
subdir('base')
subdir('link')
subdir('sim')
subdir('service')
foreach device : devices
  subdir('devices' / device)
endforeach

core_lib = static_library('core', host_sources, dependencies: core_deps, include_directories: includes)
core_dep = declare_dependency(link_with: [core_lib, firmware_lib], dependencies: core_deps, include_directories: includes)

subdir('cli')
