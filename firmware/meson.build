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
update_sources = files('boards/bootloader.c', 'boards/door.c')
board = get_option('board')

if for_board
  subdir('boards')
  subdir_done()
endif

firmware_lib = static_library('firmware', firmware_sources, update_sources, c_args: firmware_args, include_directories: includes)
install_subdir('programs', install_dir: data_dir)

# One build folder has one target machine, so the script configures this project again, in cross/.
builds_firmware = find_program('arm-none-eabi-gcc', required: get_option('firmware')).found()
if builds_firmware
  make_image = executable(
    'make-image',
    '../build-aux/make-image.c',
    dependencies: dependency('glib-2.0'),
    include_directories: includes,
    link_with: firmware_lib,
  )
  products = ['sizes.txt']
  install_dirs = [false]
  foreach device : devices
    products += [f'@device@.elf', f'@device@.fwimg']
    install_dirs += [false, data_dir / 'firmware']
  endforeach
  custom_target(
    'images',
    command: [
      find_program('../build-aux/make-firmware.py'),
      '--board', board,
      '--version', meson.project_version(),
      '--werror', get_option('werror').to_string(),
      '--make-image', make_image,
      '--output', '@OUTDIR@',
      devices,
    ],
    depfile: 'images.d',
    output: products,
    install: true,
    install_dir: install_dirs,
  )
endif
