// A video decoder chip with its pins, for Icarus Verilog: see `linelock hdl iverilog`.
// docs/fpga.md describes it. For simulation only.
`timescale 1ns / 1ps

// Verilog-2005 has no default arguments, and a function there needs at least one.
`ifdef LINELOCK_VERILOG_2005
`define LINELOCK_OR(value)
`else
`define LINELOCK_OR(value) = value
`endif

module linelock_decoder #(
    parameter CHIP       = "tvp5150am1",
    parameter CHANNELS   = 1,       // how many of the chip's channels have their pins here
    parameter STANDARD   = "pal",   // or "none" for no signal
    parameter PICTURE    = "bars",  // a pattern, or a picture or film file
    parameter FLAGS      = "",      // those of `linelock exec`; they win over the other parameters
    parameter QUICK_LOCK = 0,       // lock at once, this many lines before the picture
    parameter SUITE      = ""       // "all" sends the receiver suite in place of a signal
) (
    // Stands for the crystal and the PLL. Two cycles make one 27 MHz clock of the chip.
    input wire clk_54mhz,

    input wire       resetb,
    input wire       pdn,
    input wire       oeb,
    input wire [1:0] straps,  // which of the chip's I2C addresses
    inout wire       scl,     // open drain: both need a pull-up
    inout wire       sda,

    // Channel 1 is in the lowest bits. A pin that the chip lacks floats.
    output reg [8*CHANNELS-1:0] data,
    output reg [8*CHANNELS-1:0] data_b,
    output reg [  CHANNELS-1:0] clk,
    output reg [  CHANNELS-1:0] clk2,
    output reg [  CHANNELS-1:0] hsync,
    output reg [  CHANNELS-1:0] vsync,
    output reg [  CHANNELS-1:0] fid,
    output reg [  CHANNELS-1:0] avid,
    output reg [  CHANNELS-1:0] intreq,
    output reg [  CHANNELS-1:0] aux
);
  localparam TextBits = 8 * 4096;

  reg holds_scl = 0, holds_sda = 0;
  assign scl = holds_scl ? 1'b0 : 1'bz;
  assign sda = holds_sda ? 1'b0 : 1'bz;

  initial begin
    {data, data_b, clk, clk2, hsync, vsync, fid, avid, intreq, aux} = {24 * CHANNELS{1'bz}};
    $linelock_attach(clk_54mhz, resetb, pdn, oeb, straps, scl, sda, holds_scl, holds_sda, data,
                     data_b, hsync, vsync, fid, avid, intreq, clk, clk2, aux);
  end

  // ---- For the test bench ----

  function integer call(input [8*16-1:0] name, input [TextBits-1:0] text,
                        input [TextBits-1:0] second_text, input signed [63:0] number,
                        input integer second_number);
    call = $linelock_call(name, text, second_text, number, second_number);
  endfunction

  integer ignored;

  task connect(input [TextBits-1:0] standard, input [TextBits-1:0] picture `LINELOCK_OR("bars"),
               input integer channel `LINELOCK_OR(0));
    ignored = call("connect", standard, picture, channel, 0);
  endtask

  task set_parameter(input [TextBits-1:0] name, input integer value);
    ignored = call("set_parameter", name, 0, value, 0);
  endtask

  task apply(input [TextBits-1:0] flags);
    ignored = call("apply", flags, 0, 0, 0);
  endtask

  task steps(input [TextBits-1:0] json);
    ignored = call("steps", json, 0, 0, 0);
  endtask

  task fast_forward(input [63:0] clocks);
    ignored = call("fast_forward", 0, 0, clocks, 0);
  endtask

  function [7:0] peek(input [7:0] subaddress, input integer channel `LINELOCK_OR(1));
    peek = call("peek", 0, 0, subaddress, channel);
  endfunction

  function integer driver_errors(input unused `LINELOCK_OR(0));
    driver_errors = call("driver_errors", 0, 0, 0, 0);
  endfunction

  task received(input field, input integer line, input integer column, input [7:0] sample);
    $linelock_received(field, line, column, sample);
  endtask

  function suite_is_done(input unused `LINELOCK_OR(0));
    suite_is_done = call("suite_is_done", 0, 0, 0, 0) != 0;
  endfunction

  function integer suite_failures(input unused `LINELOCK_OR(0));
    suite_failures = call("suite_failures", 0, 0, 0, 0);
  endfunction
endmodule

`undef LINELOCK_OR
