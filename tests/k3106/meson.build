c_tests = ['core', 'forwarding', 'driver', 'files', 'upload']
c_test_sources = files('bench.c')
cli_tests = ['cli', 'outside']
window_tests = ['window']
