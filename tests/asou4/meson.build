c_tests = ['core', 'bus', 'listing', 'show', 'compiler', 'bundled', 'driver', 'upload']
c_test_sources = files('bench.c')
cli_tests = ['cli']
window_tests = ['timeline', 'page']
