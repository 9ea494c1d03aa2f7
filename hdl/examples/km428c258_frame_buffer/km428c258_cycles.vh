// The memory cycles that km428c258_sequencer runs. A host may ask for the first five.
/* verilator lint_off UNUSEDPARAM */
localparam [2:0] CYCLE_READ = 0;
localparam [2:0] CYCLE_WRITE = 1;           // `data` to one pixel
localparam [2:0] CYCLE_BLOCK_WRITE = 2;     // the colour to an aligned group of four pixels: `data[n]` enables pixel n
localparam [2:0] CYCLE_FLASH_WRITE = 3;     // the colour to a whole row of 512 pixels
localparam [2:0] CYCLE_LOAD_COLOUR = 4;     // `data` to the colour register
localparam [2:0] CYCLE_READ_TRANSFER = 5;
localparam [2:0] CYCLE_SPLIT_TRANSFER = 6;
localparam [2:0] CYCLE_REFRESH = 7;
/* verilator lint_on UNUSEDPARAM */
