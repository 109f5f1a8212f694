window_tests = ['rows']

executable('bench-registers', 'registers.c', dependencies: core_dep)
if get_option('window')
  executable('bench-chart-frame', 'chart-frame.c', link_with: plot_lib, dependencies: ui_deps)
  executable('bench-editor', 'editor.c', objects: ferrule.extract_objects(ui_sources), dependencies: ui_deps)
  executable('bench-empty-window', 'empty-window.c', dependencies: dependency('libadwaita-1'))
  x11 = dependency('x11', required: false)
  if x11.found()
    executable('bench-first-frame', 'first-frame.c', dependencies: [x11, dependency('glib-2.0')])
  endif
endif
