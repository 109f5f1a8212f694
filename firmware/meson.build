subdir('common')

# Each device's folder sets core_sources.
cores = {}
firmware_sources = firmware_common_sources
foreach device : devices
  subdir(device)
  cores += {device: core_sources}
  firmware_sources += core_sources
endforeach

firmware_args = ['-ffreestanding', '-Wconversion', '-DFW_VERSION="@0@"'.format(meson.project_version())]
firmware_lib = static_library('firmware', firmware_sources, c_args: firmware_args, include_directories: includes)

install_subdir('programs', install_dir: data_dir)
