// Turns datasheet times into clock counts. Include it inside a module that has a CLOCK_PS parameter.

// The fewest clocks that last at least `ns`.
function integer clocks(input integer ns);
  clocks = (ns * 1000 + CLOCK_PS - 1) / CLOCK_PS;
endfunction

function integer max(input integer one, input integer other);
  max = one > other ? one : other;
endfunction
