c_tests = ['core', 'driver', 'hex', 'language', 'stream', 'upload']
c_test_sources = files('bench.c')
cli_tests = ['cli']
window_tests = ['window']
