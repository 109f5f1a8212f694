c_tests = ['update', 'power-cuts']
c_test_sources = files('machine.c')
cli_tests = builds_firmware ? ['qemu_devices', 'qemu_update'] : []
window_tests = builds_firmware ? ['window'] : []
