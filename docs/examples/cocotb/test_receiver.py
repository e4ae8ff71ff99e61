"""Checks that the example's receiver gets the frame that the chip sent. Run it with Python; SIM names the simulator."""
import os
import sys
from pathlib import Path

import cocotb
from cocotb_tools.runner import get_results, get_runner

import linelock
from linelock.cocotb import Decoder


@cocotb.test()
async def the_receiver_gets_the_frame(dut):
    decoder = await Decoder.attach(dut.decoder)
    decoder.rig.write(0x03, 0x09)
    sent = await decoder.next_frame()
    assert decoder.received_frame() == sent
    decoder.rig.check()


if __name__ == "__main__":
    here = Path(__file__).resolve().parent
    simulator = os.environ.get("SIM", "icarus")
    runner = get_runner(simulator)
    runner.build(sources=[here / "top.sv", here.parent / "verilog" / "bt656_receiver.sv"], hdl_toplevel="top",
                 build_args=linelock.hdl_arguments(simulator) + (["--timing"] if simulator == "verilator" else []),
                 always=True)
    _, failures = get_results(runner.test(test_module="test_receiver", hdl_toplevel="top"))
    sys.exit(failures != 0)
