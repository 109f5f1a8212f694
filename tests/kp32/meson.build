c_tests = ['core', 'driver', 'edit', 'files', 'paste', 'upload']
c_test_sources = files('sketch.c')
cli_tests = ['cli']
window_tests = ['editor']
