c_tests = ['json']
