#!/usr/bin/env python3
"""Saves one stream as each instrument and simulator would: layouts.py STREAM FOLDER."""
import os
import struct
import sys
import zipfile

stream = open(sys.argv[1], "rb").read()
os.makedirs(sys.argv[2])
os.chdir(sys.argv[2])
numbered = list(enumerate(stream))
ten_bits = [1023 if byte == 255 else byte << 2 for byte in stream]


def save(name, *parts):
    with open(name, "wb") as file:
        for part in parts:
            file.write(part.encode() if isinstance(part, str) else part)


def bits(byte):
    return [str(byte >> bit & 1) for bit in range(8)]


def oversampled(rate_mhz):
    """The data and a clock that rises in the middle of each byte."""
    for sample in range(len(stream) * rate_mhz // 27):
        yield sample, stream[sample * 27 // rate_mhz], sample * 54 // rate_mhz % 2


# Numbers in text, and in words.
save("decimal.txt", *(f"{byte:3d}\n" for byte in stream))
save("signed.txt", *(f"{byte - 256 * (byte > 127)}, " for byte in stream))
save("decimal-ten.txt", *(f"{word}\n" for word in ten_bits))
save("binary.txt", *(f"{byte:08b}\n" for byte in stream))
save("binary-ten.txt", *(f"{word:b}\n" for word in ten_bits))
save("hex-ten.txt", *(f"{word:x}\n" for word in ten_bits))
save("hex-words.txt", *(f"{word:04x}\n" for word in ten_bits))
save("display.txt", *(f"{37 * n:10d} {byte:02x}\n" for n, byte in numbered))
save("column.csv", "data\n", *(f"{byte}\n" for byte in stream))
save("memory.coe", "memory_initialization_radix=16;\nmemory_initialization_vector=\n",
     ",\n".join(f"{byte:02X}" for byte in stream), ";\n")
for order in ("little", "big"):
    save(f"eight-{order}.bin", *(byte.to_bytes(2, order) for byte in stream))
    save(f"ten-{order}.bin", *(word.to_bytes(2, order) for word in ten_bits))
    save(f"ten-high-{order}.bin", *((word << 6).to_bytes(2, order) for word in ten_bits))
    save(f"ten-wide-{order}.bin", *(word.to_bytes(4, order) for word in ten_bits))
save("analyser.bin", *(struct.pack("<H", byte << 1 | clock) for _, byte, clock in oversampled(108)))

# Vivado, with a counter beside the data.
ila = "Sample in Buffer,Sample in Window,TRIGGER,top/count[7:0],top/yout_IBUF[7:0],top/locked\n"
for radix, form in (("HEX", "02x"), ("UNSIGNED", "d"), ("SIGNED", "d"), ("BINARY", "08b"),
                    ("OCTAL", "03o")):
    rows = [f"{n},{n},{int(n == 0)},{n % 256:02x},"
            f"{byte - 256 * (radix == 'SIGNED' and byte > 127):{form}},1\n" for n, byte in numbered]
    declared = f"Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,{radix},HEX\n"
    save(f"ila-{radix}.csv", ila, declared, *rows)
    save(f"ila-old-{radix}.csv", ila, *rows)
with zipfile.ZipFile("probes.ila", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.write("ila-HEX.csv", "waveform.csv")
save("ila-packed.csv", "Sample in Buffer,Sample in Window,TRIGGER,probe0[99:0]\n",
     "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX\n",
     *(f"{n},{n},0,{byte << 61 | n:025x}\n" for n, byte in numbered))
save("ila-valid.csv", "Sample in Buffer,Sample in Window,TRIGGER,tdata[7:0],tvalid\n",
     *(f"{3 * n + k},{3 * n + k},0,{byte if k < 2 else 0xEE:02x},{int(k == 1)}\n"
       for n, byte in numbered for k in range(3)))

# SignalTap.
node = "capture_top:u_capture|bt656_input:u_input|vid_r"
wires = ", ".join(f"{node}[{bit}]" for bit in range(7, -1, -1))
save("signaltap.csv", f"Groups:\n{node}[7..0] =, {wires},  hex\n\nData:\n",
     f"time unit: ns, {node}[7..0], {wires}, \n0, XX, {'X, ' * 8}\n",
     *(f"{n + 1}, {byte:02X}, {', '.join(bits(byte)[::-1])}, \n" for n, byte in numbered))
save("signaltap-bus.csv", f"Groups:\n{node}[7..0] =, {wires},  unsigned_dec\n\nData:\n",
     f"time unit: ns, {node}[7..0], \n", *(f"{n - 9}, {byte}, \n" for n, byte in numbered))
save("tap.stp", '<session jtag_chain="">\n<instance><signal_set><signal_vec><data_input_vec>\n',
     '<wire name="TD_CLK27"/>\n', *(f'<wire name="TD_DATA[{bit}]"/>\n' for bit in range(8)),
     '</data_input_vec></signal_vec><trigger><log><data global_temp="1" sample_depth="9">',
     *(str(clock) + "".join(bits(byte)) for _, byte, clock in oversampled(100)),
     '</data></log><log><data sample_depth="1">000000000</data></log>',
     "</trigger></signal_set></instance></session>\n")

# Saleae.
save("parallel-table.csv", 'name,type,start_time,duration,"data"\n',
     *(f'"Simple Parallel","data",{n / 27e6:.9f},3.6e-08,0x{byte:016X}\n' for n, byte in numbered))
save("parallel-export.csv", "Time [s],Value\n",
     *(f"{n / 27e6:.15f},0x{byte:04X}\n" for n, byte in numbered))
save("parallel-decimal.csv", "Time [s],Value\n",
     *(f"{n / 27e6:.15f},{byte}\n" for n, byte in numbered))
for name, width in (("digital.csv", 9), ("digital-no-clock.csv", 8)):
    rows, last = [], None
    for sample, byte, clock in oversampled(100):
        levels = (bits(byte) + [str(clock)])[:width]
        if levels != last:
            rows.append(f"{sample / 1e8:.9f},{','.join(levels)}\n")
        last = levels
    save(name, "Time [s],", ",".join(f"Channel {n}" for n in range(width)), "\n", *rows)
for version in (0, 1):
    os.mkdir(f"saleae-{version}")
    for channel in range(9):
        levels = [(clock << 8 | byte) >> channel & 1 for _, byte, clock in oversampled(100)]
        times = [n / 1e8 for n in range(1, len(levels)) if levels[n] != levels[n - 1]]
        save(f"saleae-{version}/digital_{channel}.bin", b"<SALEAE>", struct.pack("<ii", version, 0),
             struct.pack("<QId", 1, levels[0], 1e8) if version else struct.pack("<I", levels[0]),
             struct.pack(f"<ddQ{len(times)}d", 0, len(levels) / 1e8, len(times), *times))

# Simulators: a faster system clock, a counter, a delayed copy, and x before reset ends.
head = ('$timescale 1ps $end\n$scope module tb $end\n$var wire 1 ! sys_clk $end\n'
        '$var reg 8 " n [7:0] $end\n$var wire 1 # pclk $end\n$var wire 8 $ q [7:0] $end\n'
        '$scope module dut $end\n$var wire 8 $ d[7:0] $end\n$var reg 8 %% r [7:0] $end\n'
        '$var real 64 & level $end\n$upscope $end\n$upscope $end\n$enddefinitions $end\n'
        '#0\n$dumpvars\nbx $\nbx %%\n0!\n0#\nr0.5 &\n$end\n#5\n1#\n')
save("bench.vcd", head,
     *(f'#{n * 36 + 10} 0# 0! b{byte:b} $ b{n % 256:b} "\n#{n * 36 + 19}\n1!\n'
       f'#{n * 36 + 28}\n1#\n0!\nb{byte:b} %%\n#{n * 36 + 37}\n1!\n' for n, byte in numbered))
lone = "$timescale 1 ns $end $var wire 10 ! y [9:0] $end $enddefinitions $end\n"
save("no-clock.vcd", lone,
     *(f"#{round(n * 1000 / 27)}\nb{word:b} !\n" for n, word in enumerate(ten_bits)
       if n == 0 or word != ten_bits[n - 1]), f"#{round(len(stream) * 1000 / 27)}\n")

# An analyser that catches the data changing at the clock's rising edge.
rows = []
for n, byte in numbered:
    rows += [(byte | stream[n - 1], 0), (byte, 1), (byte, 1), (byte, 0)]
save("skewed.csv", "clk,", ",".join(f"d{bit}" for bit in range(8)), "\n",
     *(f"{clock},{','.join(bits(byte))}\n" for byte, clock in rows))
