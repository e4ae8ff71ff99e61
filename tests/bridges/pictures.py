"""Pictures for the capture tests, as lists of YUYV rows."""
import random

# Y, Cb, Cr of 100/0/75/0 colour bars, from the equations of BT.601.
BARS = [(235, 128, 128), (162, 44, 142), (131, 156, 44), (112, 72, 58),
        (84, 184, 198), (65, 100, 212), (35, 212, 114), (16, 128, 128)]


def rows_of(data, width=720):
    return [data[at:at + 2 * width] for at in range(0, len(data), 2 * width)]


def bar_colours(row):
    middles = [len(row) * (2 * bar + 1) // 16 & ~3 for bar in range(8)]
    return [(row[at], row[at + 1], row[at + 3]) for at in middles]


def noise(rows):
    legal = bytes(16 + code % 220 for code in range(256))
    return rows_of(random.Random(rows).randbytes(1440 * rows).translate(legal))


def write_y4m(path, rows):
    rate = "25:1" if len(rows) == 576 else "30000:1001"
    data = b"".join(rows)
    with open(path, "wb") as film:
        film.write(f"YUV4MPEG2 W720 H{len(rows)} F{rate} It C422\nFRAME\n".encode())
        film.write(data[0::2] + data[1::4] + data[3::4])
