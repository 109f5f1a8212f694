c_tests = ['json', 'core', 'driver', 'stream', 'profile', 'upload']
cli_tests = ['cli']
window_tests = ['window']
