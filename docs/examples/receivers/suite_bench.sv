// Puts a receiver through the receiver suite. The simulator's exit status is 1 if a case fails.
`timescale 1ns / 1ps

module suite_bench;
  logic clk_54mhz = 0;
  initial forever #9.259 clk_54mhz = !clk_54mhz;

  tri1 scl, sda;
  wire [7:0] data;
  wire clk;
  linelock_decoder #(.SUITE("all")) decoder (
      .clk_54mhz, .resetb(1'b1), .pdn(1'b1), .oeb(1'b0), .straps(2'd0), .scl, .sda, .data, .clk);

  wire valid, field;
  wire [7:0] sample;
  wire [8:0] line;
  wire [10:0] column;
  bt656_receiver receiver (.*);

  always @(posedge clk) if (valid) decoder.received(field, int'(line), int'(column), sample);

  initial begin
    while (!decoder.suite_is_done()) #100us;
    $finish;
  end
endmodule
