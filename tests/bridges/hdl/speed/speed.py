"""Prints the CPU time of a frame with the chip, over that with an empty module. Usage: speed.py PROGRAM SIMULATOR"""
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent


def cpu_seconds(command):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, cwd=folder, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


program, simulator = sys.argv[1:]
chip = subprocess.check_output([program, "hdl", simulator, "--one-per-line"], text=True).splitlines()
variants = {"chip": [*chip, HERE / "bench.v"], "empty": ["-DEMPTY", HERE / "bench.v"]}
builds, runs = {
    "verilator": ([["verilator", "--binary", "-j", "2", "--Mdir", name, *words] for name, words in variants.items()],
                  [[f"{name}/Vbench"] for name in variants]),
    "iverilog": ([["iverilog", "-o", name, *words] for name, words in variants.items()],
                 [["vvp", name] for name in variants]),
    "ghdl": ([["ghdl", "-a", *chip, HERE / "bench.vhd"], ["ghdl", "-e", "bench"]],
             [["ghdl", "-r", "bench"], ["ghdl", "-r", "bench", "-gempty=true"]]),
}[simulator]

with tempfile.TemporaryDirectory() as folder:
    for build in builds:
        cpu_seconds(build)
    with_chip, empty = map(min, zip(*[[cpu_seconds(run) for run in runs] for _ in range(5)]))
print(with_chip / empty)
