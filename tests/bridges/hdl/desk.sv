// Two decoders at 5Ch and 5Dh on one bus, wired as boards are. A plusarg chooses what happens.
// It has no `timescale, as a first bench may not.
module desk;
  logic clk_54mhz = 0, fpga_clk = 0, scl_level = 1, sda_level = 1, acknowledged, waits = 1;
  real half_ns = 9.259, quarter_ns = 2500;
  always #(half_ns) clk_54mhz = !clk_54mhz;
  always #20 fpga_clk = !fpga_clk;

  // The first decoder's reset is tied high. The second's comes from a register with no first value.
  logic resetb;
  always @(posedge fpga_clk) resetb <= 1;

  tri1 scl, sda;
  assign scl = scl_level ? 1'bz : 1'b0;
  assign sda = sda_level ? 1'bz : 1'b0;
  wire [15:0] data;
  wire [1:0] clk;
  linelock_decoder #(.FLAGS("-s ntsc")) a (
      .clk_54mhz, .resetb(1'b1), .pdn(1'b1), .oeb(1'b0), .straps(2'd1), .scl, .sda, .data(data[7:0]), .clk(clk[0]));
  linelock_decoder b (
      .clk_54mhz, .resetb, .pdn(resetb), .oeb(1'b0), .straps(2'd0), .scl, .sda, .data(data[15:8]), .clk(clk[1]));

  task automatic raise_scl;
    #(quarter_ns) scl_level = 1;
    #1 while (waits && !scl) #10;
    #(quarter_ns);
  endtask

  task automatic write(logic [6:0] address, logic [7:0] where, logic [7:0] what);
    logic [26:0] bits;
    bits = {address, 2'b01, where, 1'b1, what, 1'b1};
    acknowledged = 1;
    sda_level = 0;
    for (int i = 26; i >= -1; i--) begin
      #(quarter_ns) scl_level = 0;
      #(quarter_ns) sda_level = i >= 0 && bits[i];
      raise_scl();
      if (i % 9 == 0 && sda) acknowledged = 0;
    end
    sda_level = 1;
    #(4 * quarter_ns);
    if (acknowledged) $display("%h: acknowledged", address);
    else $display("%h: not acknowledged", address);
  endtask

  initial begin
    if ($test$plusargs("slow_clock")) half_ns = 18.518;
    if ($value$plusargs("ignore_stretch=%f", quarter_ns)) waits = 0;
    #50000 write(7'h5D, 8'h03, 8'h09);
    write(7'h5D, 8'h09, 8'h80);
    if (waits) write(7'h5C, 8'h03, 8'h09);
    if ($test$plusargs("late_error")) write(7'h5D, 8'h1E, 8'h01);
    if ($test$plusargs("repeats")) repeat (3) write(7'h5D, 8'h88, 8'h01);
    if ($test$plusargs("nobody")) write(7'h10, 8'h00, 8'h00);
    if ($test$plusargs("calls")) begin
      a.steps("{\"wait\": \"lock\"}");
      $display("locked to 60 Hz: %h", a.peek(8'h88) & 8'h26);
      a.apply("--fault signal-loss");
      a.fast_forward(100000);
      $display("without a signal: %h", a.peek(8'h88) & 8'h06);
    end
    if ($test$plusargs("wrong_call")) a.set_parameter("stretch", 1);
    #200000 $display("driver errors: %0d and %0d", a.driver_errors(), b.driver_errors());
    $finish;
  end
endmodule
