// The memory cycles that hm538123_sequencer runs.
/* verilator lint_off UNUSEDPARAM */
localparam [2:0] CYCLE_REFRESH = 0;
localparam [2:0] CYCLE_READ_INITIALIZATION = 1;  // a row to the serial register, and the port turns to output
localparam [2:0] CYCLE_READ_TRANSFER = 2;        // a row to the second serial register
localparam [2:0] CYCLE_PSEUDO_TRANSFER = 3;      // the port turns to input
localparam [2:0] CYCLE_WRITE_TRANSFER = 4;       // the serial register to a row
/* verilator lint_on UNUSEDPARAM */
