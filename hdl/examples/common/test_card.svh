// A test card in RRRGGGBB, centred on (0, 0): a disc of colour bars, a wedge that shows mirroring, and a colour
// ramp, on an endless grid.
function [7:0] test_card(input integer x, input integer y, input integer radius);
  reg [63:0] bars;
  integer across, down;
  if (x * x + y * y >= radius * radius) return x[3:0] == 0 || y[3:0] == 0 ? 8'hB6 : 8'h49;
  across = (x + radius) * 4 / radius;
  down = y * 8 / radius;
  bars = 64'h00_03_E0_F0_1C_1F_FC_FF;
  if (down <= -2) return bars[8*across+:8];
  if (down >= 2) return {across[2:0], down[2:0], 2'b01};
  return (y < 0 ? -y : y) * 10 < x + radius ? 8'hFF : 8'h00;
endfunction
