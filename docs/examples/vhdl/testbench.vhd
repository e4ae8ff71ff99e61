-- Sets a TVP5150AM1 up through its pins, and saves one PAL frame from its data port.
--   -gpicture=NAME   a pattern, or a picture or film file
--   -goutput=FILE    where the frame goes, as uyvy422
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.linelock.all;

entity testbench is
  generic (picture : string := "bars"; output : string := "frame.uyvy");
end;

architecture bench of testbench is
  constant rows : natural := 576;
  constant row_bytes : natural := 1440;

  signal clk_54mhz, resetb : std_logic := '0';
  signal scl, sda, sclk, field : std_logic;
  signal yout, subaddress, value, sample : std_logic_vector(7 downto 0);
  signal start, busy, acknowledged, valid, is_done : boolean;
  signal line : natural range 0 to 511;
  signal column : natural range 0 to row_bytes;
begin
  clk_54mhz <= not clk_54mhz after 9.259 ns when not is_done;
  scl <= 'H';
  sda <= 'H';

  decoder : entity work.linelock_decoder
    generic map (CHIP => "tvp5150am1", STANDARD => "pal", PICTURE => picture, QUICK_LOCK => 6)
    port map (clk_54mhz => clk_54mhz, resetb => resetb, straps => "01", scl => scl, sda => sda,
              data => yout, clk(0) => sclk);

  -- The design under test.

  master : entity work.i2c_master
    port map (clk_54mhz, start, "1011101", subaddress, value, busy, acknowledged, scl, sda);
  receiver : entity work.bt656_receiver port map (sclk, yout, valid, sample, field, line, column);

  -- The test.

  process
    type frame_t is array (0 to rows * row_bytes - 1) of character;
    type bytes_t is file of character;
    variable frame : frame_t;
    file bytes : bytes_t;

    procedure write_register(where, what : std_logic_vector(7 downto 0)) is
    begin
      wait until falling_edge(clk_54mhz);
      subaddress <= where;
      value <= what;
      start <= true;
      wait until falling_edge(clk_54mhz);
      start <= false;
      wait until not busy;
      assert acknowledged report "a write was not acknowledged" severity failure;
    end;
  begin
    wait for 1 us;
    resetb <= '1';
    wait for 200 us;  -- SLES209E p.25
    write_register(x"28", x"04");  -- PAL
    write_register(x"03", x"09");  -- drive the data port and the clock

    wait until valid and field = '0' and line = 0 for 100 ms;
    assert (peek(x"88") and x"06") = x"06" report "the decoder has not locked" severity failure;
    report "the picture began at " & integer'image(now / 1 us) & " us";
    while frame(frame'right) = nul loop  -- no byte of a picture is 0
      wait until rising_edge(sclk);
      assert now < 100 ms report "no frame came" severity failure;
      if valid then
        frame((2 * line + boolean'pos(field = '1')) * row_bytes + column) :=
          character'val(to_integer(unsigned(sample)));
      end if;
    end loop;

    file_open(bytes, output, write_mode);
    for i in frame'range loop
      write(bytes, frame(i));
    end loop;
    file_close(bytes);
    report "saved a frame of 720x" & integer'image(rows) & " in " & output;
    assert driver_errors = 0 report "the design broke a rule of the chip's manual" severity failure;
    is_done <= true;
    wait;
  end process;
end;
