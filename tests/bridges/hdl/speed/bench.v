// A frame of the decoder's clock, and nothing else. With EMPTY, the module does nothing.
`timescale 1ns / 1ps

`ifdef EMPTY
module empty_decoder #(parameter FLAGS = "") (
    input wire clk_54mhz, resetb, pdn, oeb, input wire [1:0] straps, inout wire scl, sda,
    output wire [7:0] data, data_b, output wire clk, clk2, hsync, vsync, fid, avid, intreq, aux);
endmodule
`define DECODER empty_decoder
`else
`define DECODER linelock_decoder
`endif

module bench;
  reg clk_54mhz = 0;
  always #9.259 clk_54mhz = !clk_54mhz;
  tri1 scl, sda;
  wire [7:0] data, data_b;
  wire clk, clk2, hsync, vsync, fid, avid, intreq, aux;
  `DECODER #(.FLAGS("-q --quick-start --picture zone-plate --set quick-lock-lines=4")) decoder (
      clk_54mhz, 1'b1, 1'b1, 1'b0, 2'd0, scl, sda, data, data_b, clk, clk2, hsync, vsync, fid, avid, intreq, aux);
  initial begin
    repeat (40) #1000000;
    $display("data %h", data);
    $finish;
  end
endmodule
