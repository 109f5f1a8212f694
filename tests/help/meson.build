window_tests = ['help']
