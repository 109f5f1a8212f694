support_lib = static_library(
  'support',
  'support/checks.c',
  'support/faulty-cable.c',
  'support/rig.c',
  'support/script.c',
  dependencies: core_dep,
)
support_dep = declare_dependency(link_with: support_lib, dependencies: core_dep, include_directories: '.')

# The distribution's own interpreter is the one that has its python3-* packages.
python = find_program('/usr/bin/python3', 'python3', required: false)

test_env = environment({
  'FERRULE_BUILD': meson.project_build_root(),
  'FERRULE_SOURCE': meson.project_source_root(),
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.current_source_dir() / 'support',
})

# Each folder names its tests: NAME stands for test-NAME.c or test_NAME.py.
folders = ['shared', 'modbus', 'monitor', 'boards', 'k3106-program', 'field', 'fuzz', 'bench', 'help', 'desktop']
foreach folder : folders + devices
  c_tests = []
  c_test_sources = []
  cli_tests = []
  window_tests = []
  subdir(folder)

  foreach name : c_tests
    program = executable(f'test-@folder@-@name@', folder / f'test-@name@.c', c_test_sources, dependencies: support_dep)
    test(f'@folder@-@name@', program, env: test_env, protocol: 'tap', suite: 'c', timeout: 120)
  endforeach
  foreach suite, names : {'cli': cli_tests, 'window': get_option('window') ? window_tests : []}
    foreach name : python.found() ? names : []
      test(
        f'@folder@-@name@',
        python,
        args: files(folder / f'test_@name@.py'),
        env: test_env,
        priority: suite == 'window' ? 1 : 0,
        protocol: 'tap',
        suite: suite,
        timeout: 600,
      )
    endforeach
  endforeach
endforeach
