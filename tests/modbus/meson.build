c_tests = ['server', 'client', 'service']
c_test_sources = files('toy-core.c')
