-- One write, a precharge of 30 ns, and a read that the memory answers with one wrong bit.
library ieee;
use ieee.std_logic_1164.all;

entity controller is
  port (nRAS, nCAS, nOE, nWE : out std_logic; ADDR : out std_logic_vector(0 to 8); DQ : inout std_logic_vector(7 downto 0));
end;

architecture script of controller is
begin
  process
  begin
    DQ <= (others => 'Z');
    wait for 50 ns; nRAS <= 'H'; nCAS <= '1'; nOE <= '1'; nWE <= '1'; ADDR <= "000010010";
    wait for 50 ns; nRAS <= '0';
    wait for 50 ns; ADDR <= "000110100"; nWE <= 'L'; DQ <= x"5A";
    wait for 50 ns; nCAS <= '0';
    wait for 200 ns; nRAS <= '1'; nCAS <= '1'; nWE <= '1'; DQ <= (others => 'Z'); ADDR <= (others => '0');
    wait for 30 ns; nRAS <= '0';
    wait for 200 ns; nRAS <= '1'; ADDR <= (others => '-');
    wait for 200 ns; ADDR <= "000010010";
    wait for 50 ns; nRAS <= '0';
    wait for 50 ns; ADDR <= "000110100"; nOE <= '0';
    wait for 50 ns; nCAS <= '0';
    wait for 200 ns; nRAS <= '1'; nCAS <= '1'; nOE <= '1';
    wait;
  end process;
end;

library ieee;
use ieee.std_logic_1164.all;

entity tb is
end;

architecture board of tb is
  signal nRAS, nCAS, nOE, nWE : std_logic;
  signal ADDR : std_logic_vector(0 to 8);
  signal DQ : std_logic_vector(7 downto 0);
begin
  dut : entity work.controller port map (nRAS, nCAS, nOE, nWE, ADDR, DQ);
  DQ <= x"5B" when nOE = '0' and nCAS = '0' else (others => 'W');
end;
