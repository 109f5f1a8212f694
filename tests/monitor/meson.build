c_tests = ['history', 'trigger', 'recorder', 'capture']
cli_tests = ['cli']
window_tests = ['window']
