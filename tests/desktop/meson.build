cli_tests = ['languages']
window_tests = ['installed']
