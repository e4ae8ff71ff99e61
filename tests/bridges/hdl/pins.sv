// The pins of linelock_decoder that the example leaves out: two chips on a bus, straps, reset,
// clock stretching, floating outputs, four channels, a 54 MHz port and a 16-bit one.
`timescale 1ns / 1ps

// Counts the rising edges from one EAV to the next, in a stream that has every STRIDE-th byte.
module line_meter #(parameter int STRIDE = 1) (input wire clk, input wire [7:0] data, output int edges);
  logic [3*STRIDE-1:0][7:0] history = 0;
  int count = 0;
  wire is_eav = {history[3*STRIDE-1], history[2*STRIDE-1], history[STRIDE-1]} == 24'hFF0000 && data[4];
  always @(posedge clk) begin
    history <= {history[3*STRIDE-2:0], data};
    count   <= count + 1;
    if (is_eav && count > 8) {edges, count} <= {count + 32'd1, 32'd0};
  end
endmodule

module pins;
  logic clk_54mhz = 0, resetb = 0;
  initial forever #9.259 clk_54mhz = !clk_54mhz;

  tri1 scl, sda;
  tri1 [31:0] quad_data;
  wire [3:0] quad_clk, quad_hsync;
  tri1 [7:0] luma, chroma;

  /* verilator lint_off PINMISSING */
  linelock_decoder #(.CHIP("tvp5154"), .CHANNELS(4)) quad (
      .clk_54mhz, .resetb, .pdn(1'b1), .oeb(1'b0), .straps(2'd2), .scl, .sda,
      .data(quad_data), .clk(quad_clk), .hsync(quad_hsync));
  linelock_decoder #(.CHIP("vpx3226e"), .STANDARD("none")) vpx (
      .clk_54mhz, .resetb, .pdn(1'b1), .oeb(1'b0), .straps(2'd1), .scl, .sda, .data(luma), .data_b(chroma));

  logic start = 0;
  logic [6:0] address;
  logic [7:0] subaddress, value;
  wire busy, acknowledged;
  i2c_master master (.clk(clk_54mhz), .*);

  int pal_edges, fast_edges, ntsc_edges;
  line_meter pal_meter (quad_clk[0], quad_data[7:0], pal_edges);
  line_meter #(2) fast_meter (quad_clk[1], quad_data[15:8], fast_edges);
  line_meter ntsc_meter (quad_clk[2], quad_data[23:16], ntsc_edges);

  int hsync_pulses = 0, scl_low = 0, longest_scl_low = 0;
  always @(posedge quad_hsync[3]) hsync_pulses <= hsync_pulses + 1;
  always @(posedge clk_54mhz) begin
    scl_low <= scl ? 0 : scl_low + 1;
    if (scl_low > longest_scl_low) longest_scl_low <= scl_low;
  end

  function automatic void check(string what, int got, int wanted);
    if (got != wanted) $fatal(1, "%s: got %0d, wanted %0d", what, got, wanted);
  endfunction

  task automatic write(logic [6:0] chip, logic [7:0] where, logic [7:0] what, bit answered = 1);
    @(negedge clk_54mhz) {address, subaddress, value, start} = {chip, where, what, 1'b1};
    @(negedge clk_54mhz) start = 0;
    @(negedge busy) check("acknowledge", int'(acknowledged), int'(answered));
  endtask

  initial begin
    quad.connect("ntsc", "ramp", 3);
    quad.set_parameter("stretch-us", 30);
    write(7'h5E, 8'h7F, 8'h00, 0);
    resetb = 1;
    #1ms write(7'h5C, 8'h7F, 8'h00, 0);
    write(7'h5E, 8'h7F, 8'h00);
    check("microseconds of stretch", (longest_scl_low + 27) / 54, 30);
    check("floating ports", quad_data, '1);
    check("floating ports A and B", int'({luma, chroma}), 'hFFFF);

    write(7'h5E, 8'h03, 8'h0D);
    write(7'h5E, 8'hFE, 8'h02);
    write(7'h5E, 8'h1F, 8'h03);
    write(7'h47, 8'hF2, 8'h0F);
    check("channel 2's output mode", int'(quad.peek(8'h1F, 2)), 3);
    check("channel 1's output mode", int'(quad.peek(8'h1F)), 0);
    quad.fast_forward(10 * 625 * 1728);

    #200us check("clocks in a PAL line", pal_edges, 1728);
    check("54 MHz clocks in a PAL line", fast_edges, 2 * 1728);
    check("clocks in an NTSC line", ntsc_edges, 1716);
    check("black on ports A and B", int'({luma, chroma}), 'h1080);
    begin
      int earlier = hsync_pulses;
      #640us check("HSYNC pulses in ten lines", hsync_pulses - earlier, 10);
    end
    $display("the pins are right");
    $finish;
  end
endmodule
