/* Reading a simulator's and an analyser's text, against 100 MB a second. */
#include "frontend/base/memory.h"
#include "frontend/formats/capture/capture.h"
#include "frontend/formats/capture/evidence.h"
#include "tests/bench/bench.h"

enum { LINE_BYTES = 1728, STREAM_BYTES = 625 * LINE_BYTES, MEGABYTES_A_SECOND = 100 };

static unsigned stream_byte(unsigned at) {
    const unsigned column = at % LINE_BYTES;
    if (column < 4 || (column >= 284 && column < 288)) {
        return column % 4 == 0 ? 0xFF : column % 4 == 3 ? timing_code(false, false, column < 4) : 0;
    }
    return column < 284 ? (column % 2 ? 0x10 : 0x80) : 16 + at * 37 % 219;
}

static void write_bus_vcd(FILE *file, unsigned at, unsigned byte) {
    fprintf(file, "#%llu\n0!\nb", at * 37036ULL);
    for (int bit = 7; bit >= 0; bit--) {
        fputc('0' + (int)(byte >> bit & 1), file);
    }
    fprintf(file, " \"\n#%llu\n1!\n", at * 37036ULL + 18518);
}

static void write_wire_vcd(FILE *file, unsigned at, unsigned byte) {
    fprintf(file, "#%llu\n0!\n", at * 38ULL);
    for (unsigned bit = 0; bit < 8; bit++) {
        if (at == 0 || (byte ^ stream_byte(at - 1)) >> bit & 1) {
            fprintf(file, "%u%c\n", byte >> bit & 1, 'a' + bit);
        }
    }
    fprintf(file, "#%llu\n1!\n", at * 38ULL + 19);
}

static void write_bus_row(FILE *file, unsigned at, unsigned byte) {
    fprintf(file, "%u,%u,0,%02x\n", at, at, byte);
}

static void write_wire_rows(FILE *file, unsigned at, unsigned byte) {
    (void)at;
    for (unsigned clock = 0; clock < 2; clock++) {
        for (unsigned bit = 0; bit < 8; bit++) {
            fputs(byte >> bit & 1 ? "1," : "0,", file);
        }
        fputs(clock ? "1\n" : "0\n", file);
    }
}

static void read_all(void *file) {
    static uint8_t block[1 << 16];
    io_error error;
    bench_require(fseek(file, 0, SEEK_SET) == 0);
    capture *source = capture_from_stream("bench", file, NULL, &error);
    size_t total = 0;
    for (size_t count = 1; count > 0; total += count) {
        bench_require(source && capture_read(source, block, sizeof block, &count, &error));
    }
    bench_require(total == STREAM_BYTES);
    capture_close(source);
}

#define WIRE(code, bit) "$var wire 1 " code " d[" #bit "] $end "

BENCH(text_captures) {
    static const struct {
        const char *name, *header;
        void (*write)(FILE *file, unsigned at, unsigned byte);
    } layouts[] = {
        {"VCD with a bus, 1 MB",
         "$var wire 1 ! clk $end $var wire 8 \" d $end $enddefinitions $end\n", write_bus_vcd},
        {"VCD with single wires, 1 MB",
         "$var wire 1 ! clk $end " WIRE("a", 0) WIRE("b", 1) WIRE("c", 2) WIRE("d", 3) WIRE("e", 4)
             WIRE("f", 5) WIRE("g", 6) WIRE("h", 7) "$enddefinitions $end\n",
         write_wire_vcd},
        {"CSV with a bus, 1 MB", "Sample in Buffer,Sample in Window,TRIGGER,d[7:0]\n",
         write_bus_row},
        {"CSV with single wires, 1 MB", "D0,D1,D2,D3,D4,D5,D6,D7,CLK\n", write_wire_rows},
    };
    for (size_t i = 0; i < IO_COUNT(layouts); i++) {
        FILE *file = tmpfile();
        bench_require(file);
        fputs(layouts[i].header, file);
        for (unsigned at = 0; at < STREAM_BYTES; at++) {
            layouts[i].write(file, at, stream_byte(at));
        }
        bench_compare(layouts[i].name,
                      (bench_work){read_all, file, .units = (double)ftell(file) / 1e6},
                      bench_real_time(MEGABYTES_A_SECOND), 1);
        fclose(file);
    }
}
