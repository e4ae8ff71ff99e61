// A receiver as it is often first written. It is right on a perfect PAL stream, and fails much of
// the receiver suite. It has the name and the ports of the one in ../verilog.
`timescale 1ns / 1ps

module bt656_receiver (
    input  wire         clk,
    input  wire  [ 7:0] data,
    output logic        valid,
    output logic [ 7:0] sample,
    output logic        field,
    output logic [ 8:0] line,
    output logic [10:0] column
);
  logic [2:0] was_ff = 0;
  logic [10:0] count = 1440;
  logic [8:0] lines_seen = 0;
  logic [10:0] line_clocks = 0;
  logic is_ntsc = 0;

  // Mistake: any FFh is taken for the start of a timing code, and the protection bits are ignored.
  wire is_code = was_ff[2];
  // Mistake: the picture is taken to be the first 240 or 288 lines with V = 0.
  wire in_picture = lines_seen < (is_ntsc ? 240 : 288);

  always @(posedge clk) begin
    was_ff <= {was_ff[1:0], data == 8'hFF};
    line_clocks <= is_code && data[4] ? 1 : line_clocks + 1;
    if (is_code && data[4]) is_ntsc <= line_clocks == 1716;

    // Mistake: every line is taken to have 1440 bytes.
    sample <= data;
    column <= count;
    valid  <= count < 1440;
    if (count < 1440) count <= count + 1;

    if (is_code && data[5]) begin
      lines_seen <= 0;
    end else if (is_code && !data[4] && in_picture) begin
      count <= 0;
      field <= data[6];
      line <= lines_seen;
      lines_seen <= lines_seen + 1;
    end
  end
endmodule
