"""The rig from Python. Register values are those of the manuals, and colours those of BT.601."""
import ctypes
import errno
import os
import subprocess

import numpy as np
import pytest

import linelock
from linelock import _native


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_structures_are_those_of_the_headers():
    names = {"ll_diagnostic": _native.Diagnostic, "ll_rig_frame": _native.Frame, "ll_rig_packet": _native.Packet,
             "ll_status": _native.Status, "ll_span": _native.Span, "ll_model_info": _native.ModelInfo,
             "ll_register": _native.Register, "ll_field": _native.Field, "ll_place": _native.Place}
    claims = [f"offsetof({name}, {member}) == {getattr(kind, member).offset} && "
              f"sizeof((({name} *)0)->{member}) == {ctypes.sizeof(member_kind)}"
              for name, kind in names.items() for member, member_kind in kind._fields_]
    claims += [f"LL_{name} == {getattr(_native, name)}"
               for name in ("NACK_ADDRESS", "NACK_DATA", "TIMED_OUT", "BUS_STUCK", "CLOCK_HZ")]
    text = "#include <linelock/probe.h>\n#include <linelock/rig.h>\n"
    text += "".join(f'_Static_assert({claim}, "{claim}");\n' for claim in claims)
    source = os.environ["LINELOCK_SOURCE"]
    subprocess.run(["cc", "-fsyntax-only", "-xc", f"-I{source}/emu/include", f"-I{source}/frontend/engine/include",
                    "-"], input=text, text=True, check=True)


def test_writing_reading_and_running():
    with linelock.Rig(chip="tvp5150am1", standard="ntsc", address=0x5D) as rig:
        assert rig.address == 0x5D and rig.read(0x80, 2) == b"\x51\x50"
        for data in (0x21, b"\x21", [0x21, 0x22], np.uint8(0x21)):
            rig.write(0x09, 0)
            rig.write(0x09, data)
            assert rig.read(0x09, 1) == b"\x21"
        before = rig.clock
        rig.run(frames=10, lines=1, us=1)
        assert rig.clock - before == 10 * 525 * 1716 + 1716 + 27
        assert rig.peek(0x88) & 0x2E == 0x0E and rig.status().standard == "ntsc"


@pytest.mark.parametrize("chip", linelock.chips())
def test_a_film_comes_back_from_every_chip(chip):
    film = np.random.default_rng(1).integers(16, 236, (12, 2, 576, 720), np.uint8)
    film.tofile("film.yuv")
    with linelock.Rig(chip=chip, quick_start=True) as rig:
        rig.run(frames=20)
        rig.connect("pal", "film.yuv")
        frames = list(rig.frames(6))[2:]
        assert len(list(rig.registers)) > 20
    assert np.diff([frame.number for frame in frames]).tolist() == [1, 1, 1]
    # Chips differ in gain and in where the picture lies, so this asks only which frame it is.
    assert frames[0] != frames[1] and frames[0].cb.shape == (frames[0].y.shape[0], frames[0].y.shape[1] // 2)
    if chip == "tvp5150am1":
        first = [np.array_equal(frames[0].y, each[0]) for each in film].index(True)
        for frame, source in zip(frames, film[first:]):
            assert np.concatenate([frame.y, frame.cb, frame.cr], axis=None).tobytes() == source.tobytes()


def test_colours():
    with linelock.Rig(colour=(81, 90, 240), write="03=09") as rig:
        assert rig.last_frame() is None
        frame = rig.next_frame()
    assert frame.uyvy()[9, :4].tolist() == [90, 81, 240, 81]
    assert np.abs(frame.rgb().astype(int) - [255, 0, 0]).max() <= 1


def test_registers_by_name():
    with linelock.Rig() as rig:
        rig.registers["yout_enable"] = "driven"
        rig.registers["Brightness"] = 140
        rig.registers["HUE.HUE"] = -2
        assert (rig.peek(0x03), rig.registers[0x09], rig.peek(0x0B), rig.registers.peek("hue.hue")) == (9, 140, 254, -2)
        for key, value, text in (("brigthness", 1, "did you mean 'brightness'"), ("YOUT_ENABLE", 2, "0 to 1"),
                                 ("YOUT_ENABLE", "maybe", "it takes")):
            with pytest.raises(linelock.InputError, match=text):
                rig.registers[key] = value
    with linelock.Rig(chip="tvp5154") as rig:
        rig.registers.channel(3)["indirect:3AB"] = 0x168
        assert [rig.registers.channel(n).peek("indirect:3AB") == 0x168 for n in (2, 3)] == [False, True]


def test_packets_and_snapshots():
    with linelock.Rig(vbi="wss=16:9", use=["slice-start", "slice-wss-625"], picture="moving", write="03=09") as rig:
        rig.run(frames=8)
        packet = rig.packets()[-1]
        assert (packet.service, packet.line, packet.data[0] & 15) == ("wss", 23, 0b0111)  # EN 300 294 table 1
        assert rig.packets() == []
        rig.save("a.snap")
        first = rig.stream()
        rig.restore("a.snap")
        assert rig.stream() == first != rig.stream()
    with linelock.Rig(restore="a.snap") as rig:
        assert rig.stream() == first


def test_inspect_and_diff():
    with linelock.Rig(write="03=09", output="it's.656") as rig:
        rig.wait_for_lock()
        rig.steps({"wait": "frame"})
        good = rig.stream(2)
        rig.fault("code-error", amount=2, count=3)
        bad = rig.stream(2)
    assert len(good) == 2 * 625 * 1728
    assert linelock.inspect(good) and not linelock.inspect(bad)
    assert linelock.diff(good, good) and not linelock.diff(good, bad)
    assert linelock.inspect("it's.656").data
    with pytest.raises(linelock.InputError, match="none.656"):
        linelock.inspect("none.656")


def test_errors_are_exceptions():
    for flags, text in (({"chip": "tvp9"}, "tvp9"), ({"picture": "none.y4m"}, "none.y4m"), ({"pictur": "a"}, "pictur")):
        with pytest.raises(linelock.InputError, match=text):
            linelock.Rig(**flags)
    with linelock.Rig() as rig:
        with pytest.raises(OSError) as caught:
            rig.write(0x03, 0x09, address=0x5D)
        assert caught.value.errno == errno.ENXIO
        with pytest.raises(linelock.WaitTimeout, match="outputs-disabled"):
            rig.next_frame()
        with pytest.raises(linelock.ExpectationError, match="51"):
            rig.steps({"read": "80", "expect": "00"})
        for mistake in (lambda: rig.write(0x100, 0), lambda: rig.run(-1), lambda: rig.status(2),
                        lambda: rig.fault("none"), lambda: rig.restore("none"), lambda: rig.last_frame(5)):
            with pytest.raises(linelock.InputError):
                mistake()
        rig.disconnect()
        rig.run(frames=1)
        with pytest.raises(linelock.WaitTimeout):
            rig.wait_for_lock()
    with pytest.raises(linelock.InputError, match="closed"):
        rig.read(0)
    with pytest.raises(linelock.ExpectationError, match="read-only-register"), linelock.Rig(strict=True) as rig:
        rig.write(0x88, 1)


def test_diagnostics_are_folded_and_include_those_of_the_end():
    with linelock.Rig() as rig:
        for subaddress in (0x88, 0x88, 0x1E):
            rig.write(subaddress, 1)
        wanted = [("read-only-register", 2), ("polarity-mismatch", 1)]
        assert [(each.id, each.count) for each in rig.driver_errors()] == wanted
        with pytest.raises(linelock.DriverError, match="polarity-mismatch"):
            rig.check(allow=["read-only-register"])
    assert [(each.id, each.count) for each in rig.driver_errors()] == wanted
