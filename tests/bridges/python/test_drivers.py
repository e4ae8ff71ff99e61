"""The stand-in for smbus2, and the fixtures."""
import inspect
import time

import pytest
import smbus2

import linelock

pytest_plugins = ["pytester"]


def test_it_has_the_transfers_of_smbus2():
    for name, real in inspect.getmembers(smbus2.SMBus, inspect.isfunction):
        if not name.startswith("_") and name != "enable_pec":
            assert list(inspect.signature(getattr(linelock.SMBus, name)).parameters) == list(
                inspect.signature(real).parameters)


def test_transfers(linelock_smbus):
    bus = smbus2.SMBus(1)
    assert bus.read_word_data(0x5C, 0x80) == 0x5051
    bus.write_i2c_block_data(0x5C, 0x09, [2, 3, 4])
    assert bus.read_block_data(0x5C, 0x09) == [3, 4]
    bus.write_word_data(0x5C, 0x09, 0x0201)
    bus.write_byte(0x5C, 0x0A)
    assert bus.read_byte(0x5C) == 2
    answer = smbus2.i2c_msg.read(0x5C, 2)
    bus.i2c_rdwr(smbus2.i2c_msg.write(0x5C, [0x80]), answer)
    assert list(answer) == [0x51, 0x50]
    for absent in (lambda: bus.write_quick(0x10), lambda: bus.i2c_rdwr(smbus2.i2c_msg.read(0x10, 1))):
        with pytest.raises(OSError):
            absent()
    assert bus.read_i2c_block_data(0x5C, 0x09, 3) == [1, 2, 4]


def test_sleep_is_the_boards_only_while_it_is_patched():
    real = time.sleep, smbus2.SMBus
    with linelock.Rig() as rig, linelock.patched_smbus(rig):
        time.sleep(2)
        assert rig.clock == 2 * 27_000_000
    assert (time.sleep, smbus2.SMBus) == real


def test_a_driver_error_fails_the_test(pytester):
    pytester.makepyfile("""
        import pytest

        def test_good(linelock_rig):
            linelock_rig.write(0x03, 0x09)

        def test_bad(linelock_smbus):
            linelock_smbus.write_byte_data(0x5C, 0x88, 1)

        def test_bad_only_at_the_end(linelock_rig):
            linelock_rig.write(0x1E, 1)

        @pytest.mark.linelock("-s ntsc", allow=["read-only-register"])
        def test_allowed(linelock_rig):
            linelock_rig.write(0x88, 1)
    """)
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(passed=2, failed=2)
    result.stdout.fnmatch_lines(["*driver-error read-only-register*", "*driver-error polarity-mismatch*"])
