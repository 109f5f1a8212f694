c_tests = []
