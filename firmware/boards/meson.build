# The cross build: the bootloader, and each core on the board. build-aux/make-firmware.py packs them.
subdir(board)

port_folder = meson.current_source_dir() / board
scripts = files(board / 'bootloader.ld', board / 'firmware.ld', board / 'memory.ld', board / 'sections.ld')
board_args = firmware_args + [f'-DFW_BOARD="@board@"', '-ffunction-sections', '-fdata-sections']
link_args = ['-Wl,--gc-sections', '-L' + port_folder, '-lgcc']

board_lib = static_library(
  'board',
  firmware_common_sources,
  update_sources,
  port_sources,
  'memory.c',
  c_args: board_args,
  include_directories: includes,
)

programs = {'bootloader': {'sources': ['main-bootloader.c'], 'script': 'bootloader.ld', 'args': []}}
foreach device, sources : cores
  state = device.substring(0, 1).to_upper() + device.substring(1)
  args = [f'-DFW_CORE_HEADER="@device@/@device@.h"', f'-DFW_CORE=@device@_core', f'-DFW_CORE_STATE=@state@']
  programs += {device: {'sources': ['main-firmware.c', sources], 'script': 'firmware.ld', 'args': args}}
endforeach

foreach name, program : programs
  executable(
    name,
    program['sources'],
    name_suffix: 'out',
    c_args: board_args + program['args'],
    include_directories: includes,
    link_args: link_args + ['-T' + port_folder / program['script']],
    link_depends: scripts,
    link_whole: board_lib,
  )
endforeach
