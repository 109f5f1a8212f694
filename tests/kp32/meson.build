c_tests = ['core', 'driver', 'files', 'upload']
cli_tests = ['cli']
