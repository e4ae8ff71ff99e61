// Finds the timing codes in a BT.656 stream, and says where each byte of the picture belongs.
`timescale 1ns / 1ps

module bt656_receiver (
    input  wire         clk,
    input  wire  [ 7:0] data,
    output logic        valid,   // `sample` is part of the picture
    output logic [ 7:0] sample,  // Cb Y Cr Y ...
    output logic        field,   // the F bit
    output logic [ 8:0] line,    // from 0, the field's first with V = 0
    output logic [10:0] column   // in bytes from SAV
);
  localparam logic [10:0] LineBytes = 1440;

  logic [23:0] history = 0;
  logic [10:0] count = LineBytes;
  logic [8:0] lines_seen = 0;

  wire f = data[6], v = data[5], h = data[4];
  wire is_code = history == 24'hFF0000 && data == {1'b1, f, v, h, v ^ h, f ^ h, f ^ v, f ^ v ^ h};

  always_ff @(posedge clk) begin
    history <= {history[15:0], data};
    sample  <= data;
    column  <= count;
    valid   <= count < LineBytes;
    if (count < LineBytes) count <= count + 1;

    if (is_code && v) begin
      lines_seen <= 0;
    end else if (is_code && !h) begin
      count <= 0;
      field <= f;
      line <= lines_seen;
      lines_seen <= lines_seen + 1;
    end
  end
endmodule
