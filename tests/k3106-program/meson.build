c_tests = ['instructions', 'interpreter', 'requests', 'assembler', 'files', 'debugger', 'examples', 'upload']
c_test_sources = files('bench.c')
cli_tests = ['cli']
window_tests = ['window']
