-- An I2C master that writes one register at a time, and waits while a chip holds SCL low.
library ieee;
use ieee.std_logic_1164.all;

entity i2c_master is
  generic (quarter_bit_clocks : positive := 34);  -- just under 400 kHz from 54 MHz
  port (
    clk               : in    std_logic;
    start             : in    boolean;  -- for one clock, while not busy
    address           : in    std_logic_vector(6 downto 0);
    subaddress, value : in    std_logic_vector(7 downto 0);
    busy              : out   boolean;
    acknowledged      : out   boolean;  -- all three bytes were
    scl, sda          : inout std_logic
  );
end;

architecture rtl of i2c_master is
  type state_t is (idle, starting, sending, stopping);
  signal state : state_t := idle;
  signal bits : std_logic_vector(26 downto 0);  -- a 1 in each acknowledge slot leaves SDA to the chip
  signal quarter, sent, timer : natural := 0;
  signal scl_is_high, sda_is_high : boolean := true;
begin
  busy <= state /= idle;
  scl  <= 'Z' when scl_is_high else '0';
  sda  <= 'Z' when sda_is_high else '0';

  process (clk)
  begin
    if rising_edge(clk) then
      if state = idle then
        if start then
          state <= starting;
          bits <= address & "01" & subaddress & '1' & value & '1';
          sent <= 0;
          acknowledged <= true;
        end if;
      elsif scl_is_high and scl = '0' then
        timer <= 0;
      elsif timer < quarter_bit_clocks - 1 then
        timer <= timer + 1;
      else
        timer <= 0;
        quarter <= (quarter + 1) mod 4;
        case quarter is
          when 0 => sda_is_high <= state = starting or (state = sending and bits(bits'left) = '1');
          when 1 => scl_is_high <= true;
          when 2 =>
            -- SDA changes while SCL is high only to say START or STOP.
            if state /= sending then
              sda_is_high <= state = stopping;
            elsif sent mod 9 = 8 and sda /= '0' then
              acknowledged <= false;
            end if;
          when others =>
            scl_is_high <= state = stopping;
            if state = sending then
              bits <= bits(bits'left - 1 downto 0) & '0';
              sent <= sent + 1;
            end if;
            if state /= sending or sent = bits'left then
              state <= state_t'val((state_t'pos(state) + 1) mod 4);
            end if;
        end case;
      end if;
    end if;
  end process;
end;
