-- A frame of the decoder's clock, and nothing else. With `empty`, the entity does nothing.
library ieee;
use ieee.std_logic_1164.all;

entity empty_decoder is
  port (clk_54mhz, resetb, pdn, oeb : in std_logic; straps : in std_logic_vector(1 downto 0);
        scl, sda : inout std_logic := 'Z'; data, data_b : out std_logic_vector(7 downto 0);
        clk, clk2, hsync, vsync, fid, avid, intreq, aux : out std_logic_vector(0 downto 0));
end;

architecture nothing of empty_decoder is
begin
end;

library ieee;
use ieee.std_logic_1164.all;

entity bench is
  generic (empty : boolean := false);
end;

architecture speed of bench is
  signal clk_54mhz : std_logic := '0';
  signal scl, sda : std_logic;
  signal data, data_b : std_logic_vector(7 downto 0);
  signal clk, clk2, hsync, vsync, fid, avid, intreq, aux : std_logic_vector(0 downto 0);
begin
  clk_54mhz <= not clk_54mhz after 9.259 ns when now < 40 ms;
  scl <= 'H';
  sda <= 'H';

  yardstick : if empty generate
    decoder : entity work.empty_decoder
      port map (clk_54mhz, '1', '1', '0', "00", scl, sda, data, data_b, clk, clk2, hsync, vsync, fid, avid, intreq, aux);
  end generate;
  chip : if not empty generate
    decoder : entity work.linelock_decoder
      generic map (FLAGS => "-q --quick-start --picture zone-plate --set quick-lock-lines=4")
      port map (clk_54mhz, '1', '1', '0', "00", scl, sda, data, data_b, clk, clk2, hsync, vsync, fid, avid, intreq, aux);
  end generate;
end;
