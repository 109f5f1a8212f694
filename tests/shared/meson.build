c_tests = ['text', 'tables', 'registry', 'link', 'service']
cli_tests = ['cli', 'ports']
window_tests = ['main_job', 'documents', 'units', 'access']

shared_module('as-adapter', 'as-adapter.c', name_prefix: '')
