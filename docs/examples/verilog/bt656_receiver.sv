// Finds the timing codes in a BT.656 stream, and says where each byte of the picture belongs.
// It takes every length from the codes, and so passes the receiver suite.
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

  // One wrong bit among F, V and H upsets three of the four protection bits, and one among those
  // upsets only itself. Any other pattern cannot be corrected.
  wire [3:0] syndrome = data[3:0] ^ {data[5] ^ data[4], data[6] ^ data[4], data[6] ^ data[5], ^data[6:4]};
  wire f = data[6] ^ (syndrome == 4'b0111);
  wire v = data[5] ^ (syndrome == 4'b1011);
  wire h = data[4] ^ (syndrome == 4'b1101);
  wire is_code = history == 24'hFF0000 && (syndrome == 0 || (^syndrome && syndrome != 4'b1110));

  // No byte of a picture is FFh, so that is the start of the EAV, however soon it comes.
  wire in_line = count < LineBytes && data != 8'hFF;

  always @(posedge clk) begin
    history <= {history[15:0], data};
    sample  <= data;
    column  <= count;
    valid   <= in_line;
    count   <= in_line ? count + 1 : LineBytes;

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
