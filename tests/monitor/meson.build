c_tests = ['history', 'trigger', 'recorder', 'capture']
cli_tests = ['cli']
window_tests = ['window']

if get_option('window')
  plot_lib = static_library('plot', plot_sources, '../../src/ui/kit/paint.c', dependencies: ui_deps)
  plot_test = executable('test-monitor-plot', 'test-plot.c', link_with: plot_lib, dependencies: ui_deps)
  test('monitor-plot', plot_test, env: test_env, protocol: 'tap', suite: 'c')
endif
