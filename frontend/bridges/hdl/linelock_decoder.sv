// A video decoder chip with its pins, for Verilator: see `linelock hdl verilator`.
// docs/fpga.md describes it. For simulation only.
`timescale 1ns / 1ps

module linelock_decoder #(
    parameter string CHIP     = "tvp5150am1",
    parameter int    CHANNELS = 1,      // how many of the chip's channels have their pins here
    parameter string STANDARD = "pal",  // or "none" for no signal
    parameter string PICTURE  = "bars", // a pattern, or a picture or film file
    parameter string FLAGS    = "",     // those of `linelock exec`; they win over the others here
    parameter int    QUICK_LOCK = 0,    // lock at once, this many lines before the picture
    parameter string SUITE    = ""      // "all" sends the receiver suite in place of a signal
) (
    // Stands for the crystal and the PLL. Two cycles make one 27 MHz clock of the chip.
    input wire clk_54mhz,

    input wire       resetb,
    input wire       pdn,
    input wire       oeb,
    input wire [1:0] straps,  // which of the chip's I2C addresses
    inout wire       scl,     // open drain: both need a pull-up
    inout wire       sda,

    // Element 0 is channel 1. A pin that the chip lacks floats.
    output wire [CHANNELS-1:0][7:0] data,
    output wire [CHANNELS-1:0][7:0] data_b,
    output wire [CHANNELS-1:0]      clk,
    output wire [CHANNELS-1:0]      clk2,
    output wire [CHANNELS-1:0]      hsync,
    output wire [CHANNELS-1:0]      vsync,
    output wire [CHANNELS-1:0]      fid,
    output wire [CHANNELS-1:0]      avid,
    output wire [CHANNELS-1:0]      intreq,
    output wire [CHANNELS-1:0]      aux
);
  import "DPI-C" function chandle linelock_dpi_new(string instance_name);
  import "DPI-C" function string linelock_dpi_open(chandle h, string chip, int channels,
                                                   string standard, string picture, string flags,
                                                   int quick_lock, string suite);
  import "DPI-C" function string linelock_dpi_connect(chandle h, int channel, string standard,
                                                      string picture);
  import "DPI-C" function string linelock_dpi_set_parameter(chandle h, string name, int value);
  import "DPI-C" function longint unsigned linelock_dpi_clock(chandle h, longint unsigned levels,
                                                              longint unsigned time_ns);
  import "DPI-C" function longint unsigned linelock_dpi_pins(chandle h, int channel);
  import "DPI-C" function void linelock_dpi_run(chandle h, longint unsigned clocks);
  import "DPI-C" function int linelock_dpi_peek(chandle h, int channel, int subaddress);
  import "DPI-C" function int linelock_dpi_driver_errors(chandle h);
  import "DPI-C" function int linelock_dpi_rig_call(chandle h, string name, string text);
  import "DPI-C" function void linelock_dpi_received(chandle h, int field, int line, int column,
                                                     int sample);
  import "DPI-C" function void linelock_dpi_free(chandle h);

  // The pin word of <linelock/pins.h>.
  typedef struct packed {logic aux, clk2, clk, intreq, avid, fid, vsync, hsync;} control_t;
  typedef struct packed {
    logic straps_driven;
    logic [1:0] straps;
    logic oeb, pdn, resetb, sda, scl;
  } inputs_t;
  typedef struct packed {
    logic [5:0] unused_high;
    logic holds_sda, holds_scl;
    inputs_t inputs;
    logic [2:0] unused_low;
    logic clk_54mhz, port_16_bit, port_54mhz, data_b_floats, data_floats;
    control_t floats, second_half, first_half;
    logic [7:0] data_b, data;
  } pins_t;

  // ---- For the test bench ----

  chandle handle = build($sformatf("%m"));

  // Plugs in another signal. Channel 0 is all of them.
  function automatic void connect(string standard, string picture = "bars", int channel = 0);
    require(linelock_dpi_connect(handle, channel, standard, picture));
  endfunction

  function automatic void set_parameter(string name, int value);
    require(linelock_dpi_set_parameter(handle, name, value));
  endfunction

  // Does now what flags say, such as "--fault signal-loss,frames=2".
  function automatic void apply(string flags);
    void'(rig_call("apply", flags));
  endfunction

  // Runs a vector's steps, given as JSON, in no simulated time.
  function automatic void steps(string json);
    void'(rig_call("steps", json));
  endfunction

  // Moves the chip on in no simulated time, for example until it has locked. The pins jump.
  function automatic void fast_forward(longint unsigned clocks);
    linelock_dpi_run(handle, clocks);
  endfunction

  // What an I2C read would give, without its side effects.
  function automatic logic [7:0] peek(logic [7:0] subaddress, int channel = 1);
    return 8'(linelock_dpi_peek(handle, channel, int'(subaddress)));
  endfunction

  // How often a rule of the chip's manual has been broken so far.
  function automatic int driver_errors();
    return linelock_dpi_driver_errors(handle);
  endfunction

  // Hands over a byte of the picture that the design received.
  function automatic void received(logic field, int line, int column, logic [7:0] sample);
    linelock_dpi_received(handle, int'(field), line, column, int'(sample));
  endfunction

  function automatic bit suite_is_done();
    return rig_call("suite_is_done", "") != 0;
  endfunction

  function automatic int suite_failures();
    return rig_call("suite_failures", "");
  endfunction

  // ---- Setting up ----

  function automatic int rig_call(string name, string text);
    int result = linelock_dpi_rig_call(handle, name, text);
    if (result < 0) require({name, "() needs a build with `linelock hdl verilator`"});
    return result;
  endfunction

  function automatic void require(string error);
    if (error != "") $fatal(1, "linelock: %s", error);
  endfunction

  function automatic chandle build(string instance_name);
    chandle made = linelock_dpi_new(instance_name);
    if (made == null) require("out of memory");
    require(linelock_dpi_open(made, CHIP, CHANNELS, STANDARD, PICTURE, FLAGS, QUICK_LOCK, SUITE));
    return made;
  endfunction

  final linelock_dpi_free(handle);

  // ---- Pins ----

  localparam pins_t Floating = '{floats: '1, data_floats: 1, data_b_floats: 1, default: 0};

  // LL_WIRES_TWO_STATE of <linelock/wires.h>: Verilator starts a variable low, not unknown.
`ifdef VERILATOR
  localparam logic [7:0] TwoState = 8'h08;
`else
  localparam logic [7:0] TwoState = 8'h00;
`endif

  pins_t pins[CHANNELS];
  logic [1:0] quarter;  // of the 27 MHz clock

  initial begin
    pins = '{default: Floating};
    quarter = 2'd3;
  end

  // An input that floats counts as idle.
  wire inputs_t inputs = '{
      straps_driven: 1,
      straps: {straps[1] === 1'b1, straps[0] === 1'b1},
      oeb: oeb === 1'b1,
      pdn: pdn !== 1'b0,
      resetb: resetb !== 1'b0,
      sda: sda !== 1'b0,
      scl: scl !== 1'b0
  };

  always @(posedge clk_54mhz or negedge clk_54mhz) begin
    quarter <= quarter + 1;
    if (quarter == 2'd3) begin
      pins[0] <= linelock_dpi_clock(handle, {TwoState, inputs, 48'b0}, $time);
      for (int i = 1; i < CHANNELS; i++) pins[i] <= linelock_dpi_pins(handle, i + 1);
    end
  end

  assign scl = pins[0].holds_scl ? 1'b0 : 1'bz;
  assign sda = pins[0].holds_sda ? 1'b0 : 1'bz;

  for (genvar i = 0; i < CHANNELS; i++) begin : g_channel
    wire pins_t word = pins[i];
    wire control_t level = quarter[1] ? word.second_half : word.first_half;
    wire [7:0] byte_now = quarter[1] && word.port_54mhz ? word.data_b : word.data;

    assign data[i]   = word.data_floats ? 8'bz : byte_now;
    assign data_b[i] = word.data_b_floats || word.port_54mhz ? 8'bz : word.data_b;
    assign clk[i]    = word.floats.clk ? 1'bz : level.clk ^ (word.clk_54mhz && quarter[0]);
    assign clk2[i]   = word.floats.clk2 ? 1'bz : level.clk2;
    assign hsync[i]  = word.floats.hsync ? 1'bz : level.hsync;
    assign vsync[i]  = word.floats.vsync ? 1'bz : level.vsync;
    assign fid[i]    = word.floats.fid ? 1'bz : level.fid;
    assign avid[i]   = word.floats.avid ? 1'bz : level.avid;
    assign intreq[i] = word.floats.intreq ? 1'bz : level.intreq;
    assign aux[i]    = word.floats.aux ? 1'bz : level.aux;

    wire unused = &{word.unused_high, word.unused_low, word.inputs, word.port_16_bit,
                    word.holds_scl, word.holds_sda};
  end
endmodule

// A bench may leave out the outputs of linelock_decoder that it does not use. A pin can be
// waived only by name, so `data` and `clk`, which many other modules have, must still be named.
`ifdef VERILATOR
`verilator_config
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'data_b'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'clk2'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'hsync'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'vsync'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'fid'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'avid'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'intreq'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'aux'*"
`verilog
`endif
