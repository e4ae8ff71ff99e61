// Prints every output in each quarter of 6,000 clocks, and meanwhile writes and reads over I2C.
`timescale 1ns / 1ps

module trace;
  parameter CHANNELS = 1, ADDRESS = 0, REGISTER = 0;
  reg clk_54mhz = 0, scl_level = 1, sda_level = 1;
  tri1 scl, sda;
  assign scl = scl_level ? 1'bz : 1'b0;
  assign sda = sda_level ? 1'bz : 1'b0;
  wire [8*CHANNELS-1:0] data, data_b;
  wire [CHANNELS-1:0] clk, clk2, hsync, vsync, fid, avid, intreq, aux;
  linelock_decoder #(.CHANNELS(CHANNELS)) decoder (
      clk_54mhz, 1'b1, 1'b1, 1'b0, 2'd0, scl, sda, data, data_b, clk, clk2, hsync, vsync, fid, avid, intreq, aux);

  // START, the address and a subaddress; then a START, the address and one byte read.
  wire [6:0] address = ADDRESS;
  wire [7:0] register = REGISTER;
  wire [37:0] bits = {1'b1, address, 2'b01, register, 2'b11, address, 2'b11, 9'h1FF};
  reg [37:0] heard;
  integer quarter, index;

  initial begin
    for (quarter = 0; quarter < 24000; quarter = quarter + 1) begin
      #4.259 clk_54mhz = !clk_54mhz;
      index = 37 - quarter / 400;
      if (index >= 0)
        case (quarter % 400)
          50: sda_level = bits[index];
          150: scl_level = 1;
          200: heard[index] = sda;
          250: if (index == 37 || index == 18) sda_level = 0;
          350: scl_level = 0;
          default: ;
        endcase
      #5 $display("%b %b %b", data, data_b, {clk, clk2, hsync, vsync, fid, avid, intreq, aux});
    end
    $display("heard %b", heard);
    $finish(0);
  end
endmodule
