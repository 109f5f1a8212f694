c_tests = ['detect']
cli_tests = ['detect_command', 'faults', 'stored']
window_tests = ['window', 'window_line', 'window_work']
