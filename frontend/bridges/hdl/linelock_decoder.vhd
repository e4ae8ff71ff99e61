-- A video decoder chip with its pins, for GHDL. docs/fpga.md describes it. For simulation only.
--
-- GHDL needs the library's path in the source, so `linelock hdl ghdl` makes a copy that has it.

library ieee;
use ieee.std_logic_1164.all;

-- The functions of vhpi.c.
package linelock_foreign is
  subtype c_string is string(1 to 4096);

  type wires_t is record
    data, data_b : std_logic_vector(7 downto 0);
    hsync, vsync, fid, avid, intreq, clk, clk2, aux, scl, sda : std_logic;
    has_new_data, has_other_news, has_fast_clock : boolean;
  end record;

  function to_c(text : string) return c_string;

  impure function c_open(path, chip : c_string; channels : integer; standard, picture, flags : c_string;
                         quick_lock : integer; suite : c_string; one_ns : time) return integer;
  attribute foreign of c_open : function is "VHPIDIRECT @LIBRARY@ ll_vhdl_open";

  procedure c_inputs(instance : integer; resetb, pdn, oeb, strap1, strap0, scl, sda : std_ulogic);
  attribute foreign of c_inputs : procedure is "VHPIDIRECT @LIBRARY@ ll_vhdl_inputs";

  procedure c_edge(channel : integer; level : std_ulogic; at_time : time; wires : inout wires_t);
  attribute foreign of c_edge : procedure is "VHPIDIRECT @LIBRARY@ ll_vhdl_edge";

  impure function c_find(decoder : c_string) return integer;
  attribute foreign of c_find : function is "VHPIDIRECT @LIBRARY@ ll_vhdl_find";

  impure function c_call(decoder, name, text, second_text : c_string; number, second_number : integer) return integer;
  attribute foreign of c_call : function is "VHPIDIRECT @LIBRARY@ ll_vhdl_call";

  procedure c_received(instance, field, line, column, sample : integer);
  attribute foreign of c_received : procedure is "VHPIDIRECT @LIBRARY@ ll_vhdl_received";
end;

-- GHDL calls C in place of the bodies that only fail.
package body linelock_foreign is
  function to_c(text : string) return c_string is
    variable result : c_string := (others => nul);
  begin
    assert text'length < result'length report "linelock: a text may have 4095 characters" severity failure;
    result(1 to text'length) := text;
    return result;
  end;

  impure function c_open(path, chip : c_string; channels : integer; standard, picture, flags : c_string;
                         quick_lock : integer; suite : c_string; one_ns : time) return integer is
  begin
    report "linelock_decoder.vhd needs GHDL; `linelock hdl vhdl` writes a player for others" severity failure;
    return 0;
  end;

  procedure c_inputs(instance : integer; resetb, pdn, oeb, strap1, strap0, scl, sda : std_ulogic) is
  begin
    report "foreign" severity failure;
  end;

  procedure c_edge(channel : integer; level : std_ulogic; at_time : time; wires : inout wires_t) is
  begin
    report "foreign" severity failure;
  end;

  impure function c_find(decoder : c_string) return integer is
  begin
    report "foreign" severity failure;
    return 0;
  end;

  impure function c_call(decoder, name, text, second_text : c_string; number, second_number : integer) return integer is
  begin
    report "foreign" severity failure;
    return 0;
  end;

  procedure c_received(instance, field, line, column, sample : integer) is
  begin
    report "foreign" severity failure;
  end;
end;

library ieee;
use ieee.std_logic_1164.all;

-- For the test bench. `decoder` is the label of an instance, and may be left out if there is only one.
package linelock is
  procedure connect(standard : string; picture : string := "bars"; channel : natural := 0; decoder : string := "");
  procedure set_parameter(name : string; value : integer; decoder : string := "");
  procedure apply(flags : string; decoder : string := "");
  procedure steps(json : string; decoder : string := "");
  procedure fast_forward(clocks : natural; decoder : string := "");
  impure function peek(subaddress : std_logic_vector(7 downto 0); channel : positive := 1; decoder : string := "")
    return std_logic_vector;
  impure function driver_errors(decoder : string := "") return natural;

  procedure received(field : std_logic; line, column : integer; sample : std_logic_vector(7 downto 0);
                     decoder : string := "");
  impure function suite_is_done(decoder : string := "") return boolean;
  impure function suite_failures(decoder : string := "") return natural;
end;

library ieee;
use ieee.numeric_std.all;
use work.linelock_foreign.all;

package body linelock is
  impure function call(decoder, name : string; text, second_text : string := "";
                       number, second_number : integer := 0) return integer is
  begin
    return c_call(to_c(decoder), to_c(name), to_c(text), to_c(second_text), number, second_number);
  end;

  procedure ignore(result : integer) is
  begin
  end;

  procedure connect(standard : string; picture : string := "bars"; channel : natural := 0; decoder : string := "") is
  begin
    ignore(call(decoder, "connect", standard, picture, channel));
  end;

  procedure set_parameter(name : string; value : integer; decoder : string := "") is
  begin
    ignore(call(decoder, "set_parameter", name, number => value));
  end;

  procedure apply(flags : string; decoder : string := "") is
  begin
    ignore(call(decoder, "apply", flags));
  end;

  procedure steps(json : string; decoder : string := "") is
  begin
    ignore(call(decoder, "steps", json));
  end;

  procedure fast_forward(clocks : natural; decoder : string := "") is
  begin
    ignore(call(decoder, "fast_forward", number => clocks));
  end;

  impure function peek(subaddress : std_logic_vector(7 downto 0); channel : positive := 1; decoder : string := "")
    return std_logic_vector is
  begin
    return std_logic_vector(to_unsigned(call(decoder, "peek", "", "", to_integer(unsigned(subaddress)), channel), 8));
  end;

  impure function driver_errors(decoder : string := "") return natural is
  begin
    return call(decoder, "driver_errors");
  end;

  procedure received(field : std_logic; line, column : integer; sample : std_logic_vector(7 downto 0);
                     decoder : string := "") is
    variable instance, f : integer := -1;
  begin
    if decoder'length > 0 then
      instance := c_find(to_c(decoder));
    end if;
    if not is_x(field) then
      f := boolean'pos(to_x01(field) = '1');
    end if;
    c_received(instance, f, line, column, to_integer(unsigned(sample)));
  end;

  impure function suite_is_done(decoder : string := "") return boolean is
  begin
    return call(decoder, "suite_is_done") /= 0;
  end;

  impure function suite_failures(decoder : string := "") return natural is
  begin
    return call(decoder, "suite_failures");
  end;
end;

library ieee;
use ieee.std_logic_1164.all;
use work.linelock_foreign.all;

entity linelock_decoder is
  generic (
    CHIP       : string  := "tvp5150am1";
    CHANNELS   : integer := 1;       -- how many of the chip's channels have their pins here
    STANDARD   : string  := "pal";   -- or "none" for no signal
    PICTURE    : string  := "bars";  -- a pattern, or a picture or film file
    FLAGS      : string  := "";      -- those of `linelock exec`; they win over the other generics
    QUICK_LOCK : integer := 0;       -- lock at once, this many lines before the picture
    SUITE      : string  := ""       -- "all" sends the receiver suite in place of a signal
  );
  port (
    -- Stands for the crystal and the PLL. Two cycles make one 27 MHz clock of the chip.
    clk_54mhz : in std_logic;

    resetb : in std_logic := '1';
    pdn    : in std_logic := '1';
    oeb    : in std_logic := '0';
    straps : in std_logic_vector(1 downto 0) := "00";  -- which of the chip's I2C addresses
    scl    : inout std_logic := 'Z';                   -- open drain: both need a pull-up, 'H'
    sda    : inout std_logic := 'Z';

    -- Channel 1 is in the lowest bits. A pin that the chip lacks floats.
    data, data_b : out std_logic_vector(8 * CHANNELS - 1 downto 0) := (others => 'Z');
    clk, clk2, hsync, vsync, fid, avid, intreq, aux : out std_logic_vector(CHANNELS - 1 downto 0) := (others => 'Z')
  );
end;

architecture emulated of linelock_decoder is
  constant instance : integer := c_open(to_c(linelock_decoder'path_name), to_c(CHIP), CHANNELS, to_c(STANDARD),
                                        to_c(PICTURE), to_c(FLAGS), QUICK_LOCK, to_c(SUITE), 1 ns);
begin
  c_inputs(instance, resetb, pdn, oeb, straps(1), straps(0), scl, sda);

  -- This runs on every edge, so it does as little as it can.
  each_channel : for i in 0 to CHANNELS - 1 generate
    alias own_data : std_logic_vector(7 downto 0) is data(8 * i + 7 downto 8 * i);
    alias own_clk : std_logic is clk(i);
    constant channel : integer := 4 * instance + i;
  begin
    process (clk_54mhz)
      variable wires : wires_t;
    begin
      if clk_54mhz = '1' or wires.has_fast_clock then
        c_edge(channel, clk_54mhz, now, wires);
        own_clk <= wires.clk;
        if wires.has_new_data then
          own_data <= wires.data;
        end if;
        if wires.has_other_news then
          data_b(8 * i + 7 downto 8 * i) <= wires.data_b;
          clk2(i) <= wires.clk2;
          hsync(i) <= wires.hsync;
          vsync(i) <= wires.vsync;
          fid(i) <= wires.fid;
          avid(i) <= wires.avid;
          intreq(i) <= wires.intreq;
          aux(i) <= wires.aux;
          scl <= wires.scl;
          sda <= wires.sda;
        end if;
      end if;
    end process;
  end generate;
end;
