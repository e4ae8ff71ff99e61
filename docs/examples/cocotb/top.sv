// The decoder and a receiver, for test_receiver.py. All that happens on each clock is here.
`timescale 1ns / 1ps

module top;
  logic clk_54mhz = 0;
  initial forever #9.259 clk_54mhz = !clk_54mhz;

  tri1 scl, sda;
  wire [7:0] data;
  wire clk;
  linelock_decoder #(.PICTURE("moving"), .QUICK_LOCK(6)) decoder (
      .clk_54mhz, .resetb(1'b1), .pdn(1'b1), .oeb(1'b0), .straps(2'd0), .scl, .sda, .data, .clk);

  wire valid, field;
  wire [7:0] sample;
  wire [8:0] line;
  wire [10:0] column;
  bt656_receiver receiver (.*);

  always @(posedge clk) if (valid) decoder.received(field, int'(line), int'(column), sample);
endmodule
