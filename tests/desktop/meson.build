window_tests = ['installed']
