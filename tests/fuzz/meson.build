c_tests = ['replay', 'variants', 'growth']
c_test_sources = files('../boards/machine.c', 'cores.c', 'files.c', 'replies.c', 'seals.c', 'tape.c', 'targets.c', 'variants.c')
cli_tests = ['limits', 'text']
window_tests = ['markup']

# build-aux/fuzz.py configures a build with this flag.
if '-fsanitize=fuzzer-no-link' in get_option('c_args')
  executable('fuzzer', 'fuzzer.c', c_test_sources, dependencies: support_dep, link_args: '-fsanitize=fuzzer')
endif
