// An I2C master that writes one register at a time, and waits while a chip holds SCL low.
`timescale 1ns / 1ps

module i2c_master #(
    parameter int QUARTER_BIT_CLOCKS = 34  // just under 400 kHz from 54 MHz
) (
    input  wire        clk,
    input  wire        start,         // for one clock, while not busy
    input  wire  [6:0] address,
    input  wire  [7:0] subaddress,
    input  wire  [7:0] value,
    output wire        busy,
    output logic       acknowledged,  // all three bytes were
    inout  wire        scl,
    inout  wire        sda
);
  localparam int Bits = 3 * 9;

  typedef enum logic [1:0] {Idle, Start, Data, Stop} state_t;

  state_t state = Idle;
  logic [Bits-1:0] bits;  // a 1 in each acknowledge slot leaves SDA to the chip
  logic [1:0] quarter = 0;
  logic scl_level = 1, sda_level = 1;
  int sent, timer = 0;

  assign busy = state != Idle;
  assign scl  = scl_level ? 1'bz : 1'b0;
  assign sda  = sda_level ? 1'bz : 1'b0;

  wire stretched = scl_level && !scl;

  always_ff @(posedge clk) begin
    if (state == Idle) begin
      if (start) begin
        state <= Start;
        bits <= {address, 1'b0, 1'b1, subaddress, 1'b1, value, 1'b1};
        sent <= 0;
        acknowledged <= 1;
      end
    end else if (stretched) begin
      timer <= 0;
    end else if (timer < QUARTER_BIT_CLOCKS - 1) begin
      timer <= timer + 1;
    end else begin
      timer   <= 0;
      quarter <= quarter + 1;
      case (quarter)
        0: sda_level <= state == Data ? bits[Bits-1] : state == Start;
        1: scl_level <= 1;
        2: begin
          // SDA changes while SCL is high only to say START or STOP.
          if (state != Data) sda_level <= state == Stop;
          else if (sent % 9 == 8 && sda) acknowledged <= 0;
        end
        3: begin
          scl_level <= state == Stop;
          if (state == Data) begin
            bits <= bits << 1;
            sent <= sent + 1;
          end
          state <= state == Stop ? Idle : sent == Bits - 1 ? Stop : Data;
        end
      endcase
    end
  end
endmodule
