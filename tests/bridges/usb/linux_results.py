"""Judges what the guest of linux.sh left in the present folder."""
import glob
import json
import os
import re
import subprocess
import unittest

import pictures

DOCS = os.path.join(os.environ["LINELOCK_SOURCE"], "docs")


def read(path, mode="r"):
    with open(path, mode) as file:
        return file.read()


class Linux(unittest.TestCase):
    def assert_bars(self, path, width, height, colours, first_row=0, last_row=None):
        """In every frame, the rows given show these colours, each all across its bar."""
        rows = pictures.rows_of(read(path, "rb"), width)
        self.assertTrue(rows and len(rows) % height == 0, f"{len(rows)} rows")
        shown = {row for number, row in enumerate(rows) if first_row <= number % height <= last_row}
        self.assertEqual(len(shown), 1, "the rows differ")
        row = shown.pop()
        for bar, (y, cb, cr) in enumerate(colours):
            pairs = range(width * bar // 16 + 3, width * (bar + 1) // 16 - 3)
            self.assertEqual({tuple(row[4 * pair:4 * pair + 4]) for pair in pairs}, {(y, cb, y, cr)})

    def assert_decodes(self, stick, scanning, name):
        """libzvbi finds the lines of the example's vector in every frame, and no others."""
        declared = read(f"vbi-format-{stick}.txt")
        numbers = [re.search(key + r"\s*: (\d+)", declared)[1] for key in (
            "Sampling Rate", "Samples per Line", "Start 1st Field", "Count 1st Field", "Start 2nd Field",
            "Count 2nd Field")]
        raw = read(name + ".vbi", "rb")
        found = subprocess.run([os.environ["LINELOCK_BUILD"] + "/tests/decode-vbi", str(scanning), *numbers],
                               input=raw, stdout=subprocess.PIPE, check=True).stdout.decode().splitlines()
        frames = len(raw) // (int(numbers[1]) * (int(numbers[3]) + int(numbers[5])))
        sent = json.loads(read(f"{DOCS}/examples/linux/{name}.json"))["input"]["vbi"]
        self.assertGreater(frames, 0)
        self.assertEqual(found, [f"{frame} {line['line']} {bytes.fromhex(line['data']).hex()}"
                                 for frame in range(frames) for line in sent])

    def test_tvp5150_binds_on_the_adapter_and_on_both_sticks(self):
        log = read("dmesg.txt")
        self.assertRegex(log, r"tvp5150 \d+-005c: tvp5150 \(4\.0\) chip found @ 0xb8 \(i2c-tiny-usb")
        self.assertEqual(len(set(re.findall(r"(\d+)-005c: tvp5150am1 detected", log))), 3)
        self.assertIn("V4L2 video device registered as video0", log)
        self.assertEqual(re.findall(r".*(?:Call Trace|failure reading|failure writing|error=).*", log), [])
        self.assertEqual(log.count("chip ID is em2882/3"), 2)

    def test_no_write_was_dropped(self):
        """The driver logs each message to the decoder that it gives up."""
        self.assertEqual(read("i2c_debug"), "1\n")
        self.assertEqual(re.findall(r".*0xb8 (?:failed|timed out|requested).*", read("dmesg.txt")), [])

    def test_a_second_connection_finds_what_the_driver_wrote(self):
        before, after = read("pins.txt").split()
        self.assertNotEqual(before, "0x08")  # 0Fh after reset, SLES209E p.27
        self.assertEqual(after, before)

    def test_pal(self):
        self.assert_bars("pal.yuyv", 720, 576, pictures.BARS, last_row=571)
        self.assertEqual(set(pictures.rows_of(read("pal.yuyv", "rb"))[572:576]), {b"\x10\x80" * 720})

    def test_ntsc(self):
        self.assert_bars("ntsc.yuyv", 720, 480, pictures.BARS, first_row=2, last_row=479)

    def test_brightness_is_added_to_luma(self):
        for path, height, change in ("bright.yuyv", 576, 16), ("bright-ntsc.yuyv", 480, -20):
            colours = [(max(y + change, 1), cb, cr) for y, cb, cr in pictures.BARS]  # SLES209E p.37
            self.assert_bars(path, 720, height, colours, first_row=2, last_row=height - 5)

    def test_no_saturation(self):
        self.assert_bars("grey.yuyv", 720, 576, [(y, 128, 128) for y, _, _ in pictures.BARS], last_row=571)

    def test_the_scaler(self):
        self.assert_bars("scaled.yuyv", 352, 288, pictures.BARS, last_row=285)

    def test_the_wrong_standard_spoils_the_capture(self):
        rows = pictures.rows_of(read("wrong-standard.yuyv", "rb"))
        self.assertEqual(len(rows), 2 * 576)
        self.assertNotEqual(pictures.bar_colours(rows[540]), pictures.BARS)

    def test_teletext(self):
        self.assert_decodes(0, 625, "pal")

    def test_captions(self):
        self.assert_decodes(1, 525, "ntsc")

    def test_the_page_lists_the_diagnostics_that_the_driver_raises(self):
        logs = "".join(read(path) for path in glob.glob("serve-*.log"))
        raised = set(re.findall(r"(?:driver-error|advice|not-modelled|assumed) +([a-z0-9-]+)", logs))
        section = read(f"{DOCS}/linux-usb.md").split("## What the diagnostics say")[1].split("\n## ")[0]
        self.assertEqual(raised, set(re.findall(r"^\| `([a-z0-9-]+)`", section, re.M)))


unittest.main()
