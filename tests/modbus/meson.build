c_tests = ['server', 'client', 'service', 'libmodbus']
c_test_sources = files('toy-core.c')
