// Holds a picture of RRRGGGBB pixels and saves it as an indexed PNG. The data is stored, not compressed.
`timescale 1ns / 1ps
module png_writer #(
    parameter MAX_PIXELS = 640 * 400
);
  bit [7:0] pixels[0:MAX_PIXELS-1];  // line after line

  integer file;
  reg [31:0] crc_table[0:255];
  reg [31:0] crc, sum, sum_of_sums;

  // A variable, because Verilator folds a constant into the format string, where a zero would end it.
  reg [7:0] octet;

  task put(input [7:0] value);
    octet = value;
    $fwrite(file, "%c", octet);
    crc = crc_table[crc[7:0]^octet] ^ (crc >> 8);
  endtask

  task put_word(input [31:0] value);
    for (int i = 24; i >= 0; i -= 8) put(value[i+:8]);
  endtask

  task start_chunk(input [31:0] kind, input [31:0] length);
    put_word(length);
    crc = '1;
    put_word(kind);
  endtask

  task end_chunk;
    put_word(~crc);
  endtask

  task put_palette;
    start_chunk("PLTE", 3 * 256);
    for (int i = 0; i < 256; i++) begin
      put({i[7:5], i[7:5], i[7:6]});
      put({i[4:2], i[4:2], i[4:3]});
      put({4{i[1:0]}});
    end
    end_chunk;
  endtask

  // One stored deflate block: a filter byte of zero, then the pixels. The sums are zlib's Adler-32.
  task put_line(input integer first, input integer width, input last);
    reg [15:0] length;
    length = width[15:0] + 16'd1;
    put({7'd0, last});
    put_word({length[7:0], length[15:8], ~length[7:0], ~length[15:8]});
    put(0);
    sum_of_sums += sum;
    for (int i = first; i < first + width; i++) begin
      put(pixels[i]);
      sum += {24'd0, octet};
      sum_of_sums += sum;
    end
    sum %= 65521;
    sum_of_sums %= 65521;
  endtask

  task save(input string path, input integer width, input integer height);
    // The sums are reduced once a line, and a longer line could overflow them.
    if (width > 4096) $fatal(1, "a picture can be at most 4096 pixels wide");
    file = $fopen(path, "wb");
    if (file == 0) $fatal(1, "cannot write the picture to '%s'", path);
    for (int i = 0; i < 256; i++) begin
      crc = i;
      repeat (8) crc = (crc >> 1) ^ (crc[0] ? 32'hEDB88320 : 0);
      crc_table[i] = crc;
    end

    put_word({8'h89, "PNG"});
    put_word(32'h0D0A1A0A);
    start_chunk("IHDR", 13);
    put_word(width);
    put_word(height);
    put_word(32'h08030000);  // eight bits, indexed
    put(0);
    end_chunk;
    put_palette;

    start_chunk("IDAT", 2 + height * (6 + width) + 4);
    put(8'h78);
    put(8'h01);
    sum = 1;
    sum_of_sums = 0;
    for (int y = 0; y < height; y++) put_line(y * width, width, y == height - 1);
    put_word({sum_of_sums[15:0], sum[15:0]});
    end_chunk;

    start_chunk("IEND", 0);
    end_chunk;
    $fclose(file);
  endtask
endmodule
