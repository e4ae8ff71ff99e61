-- As trace.v, in VHDL-93.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity trace is
  generic (channels : positive := 1; address, subaddress : natural := 0);
end;

architecture bench of trace is
  signal clk_54mhz : std_logic := '0';
  signal scl, sda : std_logic := 'Z';
  signal data, data_b : std_logic_vector(8 * channels - 1 downto 0);
  signal clk, clk2, hsync, vsync, fid, avid, intreq, aux : std_logic_vector(channels - 1 downto 0);

  function image(bits : std_logic_vector) return string is
    constant letters : string(1 to 9) := "xx01zx01x";
    alias ordered : std_logic_vector(1 to bits'length) is bits;
    variable text : string(ordered'range);
  begin
    for i in text'range loop
      text(i) := letters(std_logic'pos(ordered(i)) + 1);
    end loop;
    return text;
  end;
begin
  scl <= 'H';
  sda <= 'H';
  decoder : entity work.linelock_decoder
    generic map (CHANNELS => channels)
    port map (clk_54mhz, '1', '1', '0', "00", scl, sda, data, data_b, clk, clk2, hsync, vsync, fid, avid, intreq, aux);

  process
    constant chip : unsigned(6 downto 0) := to_unsigned(address, 7);
    constant bits : unsigned(37 downto 0) := '1' & chip & "01" & to_unsigned(subaddress, 8) & "11" & chip & "11111111111";
    variable heard : std_logic_vector(37 downto 0);
    variable index : integer;
    variable text : line;
  begin
    for quarter in 0 to 23999 loop
      wait for 4.259 ns;
      clk_54mhz <= not clk_54mhz;
      index := 37 - quarter / 400;
      if index >= 0 then
        case quarter mod 400 is
          when 50 => if bits(index) = '1' then sda <= 'Z'; else sda <= '0'; end if;
          when 150 => scl <= 'Z';
          when 200 => heard(index) := sda;
          when 250 => if index = 37 or index = 18 then sda <= '0'; end if;
          when 350 => scl <= '0';
          when others => null;
        end case;
      end if;
      wait for 5 ns;
      write(text, image(data) & " " & image(data_b) & " " & image(clk & clk2 & hsync & vsync & fid & avid & intreq & aux));
      writeline(output, text);
    end loop;
    write(text, "heard " & image(heard));
    writeline(output, text);
    wait;
  end process;
end;
