// Sets a TVP5150AM1 up through its pins, and saves one PAL frame from its data port.
//   +picture=NAME   a pattern, or a picture or film file
//   +output=FILE    where the frame goes, as uyvy422
`timescale 1ns / 1ps

module testbench;
  localparam int Rows = 576, RowBytes = 1440;

  logic clk_54mhz = 0, resetb = 0;
  initial forever #9.259 clk_54mhz = !clk_54mhz;

  tri1 scl, sda;
  wire [7:0] yout;
  wire sclk;

  /* verilator lint_off PINCONNECTEMPTY */
  linelock_decoder #(.CHIP("tvp5150am1"), .STANDARD("pal"), .QUICK_LOCK(6)) decoder (
      .clk_54mhz, .resetb, .pdn(1'b1), .oeb(1'b0), .straps(2'd1), .scl, .sda,
      .data(yout), .clk(sclk),
      .data_b(), .clk2(), .hsync(), .vsync(), .fid(), .avid(), .intreq(), .aux()
  );
  /* verilator lint_on PINCONNECTEMPTY */

  // ---- The design under test ----

  logic start = 0;
  logic [7:0] subaddress, value;
  wire busy, acknowledged;
  i2c_master master (.clk(clk_54mhz), .address(7'h5D), .*);

  wire valid, field;
  wire [7:0] sample;
  wire [8:0] line;
  wire [10:0] column;
  bt656_receiver receiver (.clk(sclk), .data(yout), .*);

  // ---- The test ----

  logic [7:0] frame[Rows*RowBytes];
  always @(posedge sclk) if (valid) frame[int'({line, field})*RowBytes+int'(column)] <= sample;

  task automatic write_register(logic [7:0] where, logic [7:0] what);
    @(negedge clk_54mhz) {subaddress, value, start} = {where, what, 1'b1};
    @(negedge clk_54mhz) start = 0;
    @(negedge busy);
    if (!acknowledged) $fatal(1, "the write to %h was not acknowledged", where);
  endtask

  task automatic save_frame(string path);
    int file;
    file = $fopen(path, "wb");
    if (file == 0) $fatal(1, "cannot write %s", path);
    for (int i = 0; i < Rows * RowBytes; i++) $fwrite(file, "%c", frame[i]);
    $fclose(file);
    $display("saved a frame of 720x%0d in %s", Rows, path);
  endtask

`ifdef __ICARUS__
  logic [8*1024-1:0] picture;  // Icarus Verilog's module takes its texts as vectors
`else
  string picture;
`endif
  string path;

  initial begin
    if ($value$plusargs("picture=%s", picture)) decoder.connect("pal", picture);
    if (!$value$plusargs("output=%s", path)) path = "frame.uyvy";

    #1us resetb = 1;
    #200us;  // SLES209E p.25
    write_register(8'h28, 8'h04);  // PAL
    write_register(8'h03, 8'h09);  // drive the data port and the clock

    wait (valid && !field && line == 0);
    if ((decoder.peek(8'h88) & 8'h06) != 8'h06) $fatal(1, "the decoder has not locked");
    $display("the picture began at %0d us", $time / 1000);
    wait (valid && field && line == 9'(Rows / 2 - 1));
    @(negedge valid) save_frame(path);
    if (decoder.driver_errors() != 0) $fatal(1, "the design broke a rule of the chip's manual");
    $finish;
  end

  initial begin
    repeat (100) #1ms;
    $fatal(1, "no frame came");
  end
endmodule
