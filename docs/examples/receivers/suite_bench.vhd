-- Puts a receiver through the receiver suite. The simulator's exit status is 1 if a case fails.
library ieee;
use ieee.std_logic_1164.all;
use work.linelock.all;

entity suite_bench is
end;

architecture bench of suite_bench is
  signal clk_54mhz : std_logic := '0';
  signal clk, field : std_logic;
  signal data, sample : std_logic_vector(7 downto 0);
  signal valid, is_done : boolean;
  signal line : natural range 0 to 511;
  signal column : natural range 0 to 1440;
begin
  clk_54mhz <= not clk_54mhz after 9.259 ns when not is_done;

  decoder : entity work.linelock_decoder
    generic map (SUITE => "all")
    port map (clk_54mhz => clk_54mhz, data => data, clk(0) => clk);
  receiver : entity work.bt656_receiver port map (clk, data, valid, sample, field, line, column);

  process (clk)
  begin
    if rising_edge(clk) and valid then
      received(field, line, column, sample);
    end if;
  end process;

  process
  begin
    while not suite_is_done loop
      wait for 100 us;
    end loop;
    is_done <= true;
    wait;
  end process;
end;
