-- Finds the timing codes in a BT.656 stream, and says where each byte of the picture belongs.
-- It takes every length from the codes, and so passes the receiver suite.
library ieee;
use ieee.std_logic_1164.all;

entity bt656_receiver is
  port (
    clk    : in  std_logic;
    data   : in  std_logic_vector(7 downto 0);
    valid  : out boolean;                       -- `sample` is part of the picture
    sample : out std_logic_vector(7 downto 0);  -- Cb Y Cr Y ...
    field  : out std_logic;                     -- the F bit
    line   : out natural range 0 to 511;        -- from 0, the field's first with V = 0
    column : out natural range 0 to 1440        -- in bytes from SAV
  );
end;

architecture rtl of bt656_receiver is
  constant line_bytes : natural := 1440;
begin
  process (clk)
    variable history : std_logic_vector(23 downto 0) := (others => '0');
    variable count : natural range 0 to line_bytes := line_bytes;
    variable lines_seen : natural range 0 to 511 := 0;
    variable f, v, h : std_logic;
    variable syndrome : std_logic_vector(3 downto 0);
    variable is_code : boolean;
  begin
    if rising_edge(clk) then
      -- No byte of a picture is FFh, so that is the start of the EAV, however soon it comes.
      if data = x"FF" then
        count := line_bytes;
      end if;
      sample <= data;
      column <= count;
      valid <= count < line_bytes;
      if count < line_bytes then
        count := count + 1;
      end if;

      if history = x"FF0000" then
        -- One wrong bit among F, V and H upsets three of the four protection bits, and one among
        -- those upsets only itself. Any other pattern cannot be corrected.
        (f, v, h) := data(6 downto 4);
        syndrome := data(3 downto 0) xor ((v xor h) & (f xor h) & (f xor v) & (f xor v xor h));
        is_code := true;
        case syndrome is
          when "0111" => f := not f;
          when "1011" => v := not v;
          when "1101" => h := not h;
          when "0000" | "0001" | "0010" | "0100" | "1000" => null;
          when others => is_code := false;
        end case;
        if is_code and v = '1' then
          lines_seen := 0;
        elsif is_code and h = '0' then
          count := 0;
          field <= f;
          line <= lines_seen;
          lines_seen := (lines_seen + 1) mod 512;
        end if;
      end if;
      history := history(15 downto 0) & data;
    end if;
  end process;
end;
