-- As desk.sv, for GHDL. Generics choose what happens.
library ieee;
use ieee.std_logic_1164.all;
use work.linelock.all;

entity desk is
  generic (slow_clock, late_error, repeats, nobody, calls, wrong_call : boolean := false; ignore_stretch : natural := 0);
end;

architecture bench of desk is
  signal clk_54mhz : std_logic := '0';
  signal resetb, scl, sda : std_logic;
  signal is_done : boolean;
begin
  clk_54mhz <= not clk_54mhz after 9.259 ns * (1 + boolean'pos(slow_clock)) when not is_done;
  resetb <= '1' after 20 ns;
  scl <= 'H';
  sda <= 'H';

  a : entity work.linelock_decoder
    generic map (FLAGS => "-s ntsc") port map (clk_54mhz => clk_54mhz, straps => "01", scl => scl, sda => sda);
  b : entity work.linelock_decoder
    port map (clk_54mhz => clk_54mhz, resetb => resetb, pdn => resetb, scl => scl, sda => sda);

  process
    variable quarter : time := 2500 ns;

    procedure put(name : string; address : std_logic_vector(6 downto 0); where, what : std_logic_vector(7 downto 0)) is
      constant bits : std_logic_vector(27 downto 0) := address & "01" & where & '1' & what & "10";
      variable acknowledged : boolean := true;
    begin
      sda <= '0';
      for i in bits'range loop
        wait for quarter;
        scl <= '0';
        wait for quarter;
        sda <= 'Z' when bits(i) = '1' else '0';
        wait for quarter;
        scl <= 'Z';
        if ignore_stretch = 0 then
          wait until scl = 'H';
        end if;
        wait for quarter;
        acknowledged := acknowledged and (i mod 9 /= 1 or sda = '0');
      end loop;
      sda <= 'Z';
      wait for 4 * quarter;
      if acknowledged then
        report name & ": acknowledged";
      else
        report name & ": not acknowledged";
      end if;
    end;
  begin
    (scl, sda) <= std_logic_vector'("ZZ");
    if ignore_stretch /= 0 then
      quarter := ignore_stretch * 1 ns;
    end if;
    wait for 50 us;
    put("5d", 7x"5D", x"03", x"09");
    put("5d", 7x"5D", x"09", x"80");
    if ignore_stretch = 0 then
      put("5c", 7x"5C", x"03", x"09");
    end if;
    if late_error then
      put("5d", 7x"5D", x"1E", x"01");
    end if;
    for i in 1 to 3 * boolean'pos(repeats) loop
      put("5d", 7x"5D", x"88", x"01");
    end loop;
    if nobody then
      put("10", 7x"10", x"00", x"00");
    end if;
    if calls then
      steps("{""wait"": ""lock""}", decoder => "a");
      report "locked to 60 Hz: " & to_hstring(peek(x"88", decoder => "a") and x"26");
      apply("--fault signal-loss", decoder => "a");
      fast_forward(100000, decoder => "desk.a");
      report "without a signal: " & to_hstring(peek(x"88", decoder => "a") and x"06");
    end if;
    if wrong_call then
      set_parameter("stretch", 1, decoder => "a");
    end if;
    wait for 200 us;
    report "driver errors: " & to_string(driver_errors("a")) & " and " & to_string(driver_errors("b"));
    is_done <= true;
    wait;
  end process;
end;
