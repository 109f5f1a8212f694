c_tests = ['history', 'trigger', 'recorder', 'capture']
cli_tests = ['cli']
