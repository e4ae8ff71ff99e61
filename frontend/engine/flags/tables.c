#include "frontend/engine/flags/tables.h"

#include "frontend/engine/sweep/vary.h"
#include "frontend/formats/output/output.h"
#include "frontend/formats/samples/samples.h"

#include <linelock/faults.h>

static const char *pattern_names(size_t index) {
    return ll_pattern_name((ll_pattern)index);
}

static const char *format_names(size_t index) {
    for (size_t i = 0; i < index; i++) {
        if (!samples_format_names[i]) {
            return NULL;
        }
    }
    return samples_format_names[index];
}

static const char *fault_names(size_t index) {
    return ll_fault_name((ll_fault_kind)index);
}

const flag_spec session_board_options[] = {
    {"name", 'n', FLAG_TEXT, "NAME",
     .help = "the vector to take from a file that has several: its name, a part of that, or its "
             "number"},
    {"chip", 'c', FLAG_CHOICE, "CHIP", "the chip, by default the first",
     .choices = flag_chip_names},
    {"address", 0, FLAG_HEX, "HEX", "its 7-bit I2C address", .max = UINT8_MAX},
    {"set", 0, FLAG_TEXT, "NAME=N",
     "set one of the parameters that `linelock regs CHIP parameters` lists", .repeats = true},
    {"restore", 0, FLAG_PATH, "FILE", .help = "go on from a snapshot, with the inputs that it had"},
    {0},
};

const flag_spec session_input_options[] = {
    {"standard", 's', FLAG_CHOICE, "NAME",
     "the signal's standard, by default pal, or ntsc for a Y4M of 480 or 486 rows",
     .choices = flag_standard_names},
    {"picture", 'p', FLAG_PATH, "PICTURE",
     "a picture or film file, - for Y4M on standard input, or a pattern", .choices = pattern_names},
    {"colour", 0, FLAG_TEXT, "Y,CB,CR", .help = "a flat colour, in decimal"},
    {"vbi", 0, FLAG_PATH, "DATA",
     "a .t42, .tti or .scc file, or SERVICE[@LINES]=VALUE such as cc=Hello or wss=16:9",
     .repeats = true},
    {"monochrome", .help = "send no burst and no colour"},
    {"encoded", .help = "encode the picture as composite video, for the chip to decode"},
    {"s-video", .help = "the same, with luma and chroma apart"},
    {"preset", 0, FLAG_CHOICE, "NAME", "encode it as a console, a tape or another odd source would",
     .choices = flag_preset_names},
    {"noise-mv", 0, FLAG_NUMBER, "N", "RMS noise on the waveform", .max = 1000},
    {"jitter-clocks", 0, FLAG_NUMBER, "N", "peak tape-like timing error", .max = 64},
    {"seed", 0, FLAG_NUMBER, "N", "the seed of noise and jitter", .max = UINT32_MAX},
    {"composite", 0, FLAG_PATH, "FILE", .help = "sampled composite video, or - for standard input"},
    {"chroma", 0, FLAG_PATH, "FILE", .help = "S-video's chroma, beside luma in --composite"},
    {"rate", 0, FLAG_TEXT, "HZ", .help = "their sample rate, such as 13.5M"},
    {"format", 0, FLAG_CHOICE, "NAME", "their sample format", .choices = format_names},
    {"loop", .help = "repeat their whole frames for as long as the run lasts"},
    {"no-signal", .help = "leave the inputs unplugged"},
    {0},
};

const flag_spec session_script_options[] = {
    {"write", 'w', FLAG_TEXT, "REG=HEX",
     "write registers, as in \"03=09 0D=47 indirect:3AB=0168\", in place of the chip's quick start",
     .repeats = true},
    {"quick-start", .help = "make the quick start's writes too, first"},
    {"include", 0, FLAG_PATH, "FILE", "a vector file with more blocks for --use", .repeats = true},
    {"use", 0, FLAG_TEXT, "BLOCK",
     "run a block of steps, such as slice-start, in order with --write", .repeats = true},
    {"read", 'r', FLAG_TEXT, "REG[:N]", "read N registers at the end, as in 80:2 or indirect:3AB",
     .repeats = true},
    {"fault", 0, FLAG_TEXT, "KIND[,KEY=N]...",
     "inject a fault, with the keys amount, count, spacing, seed, frames (how long) and after "
     "(frames)",
     .repeats = true, .choices = fault_names},
    {"frames", 'f', FLAG_REAL, "N",
     .help = "how long to record: by default the film, or 10 frames"},
    {"fields", 0, FLAG_REAL, "N", .help = "or in fields"},
    {"lines", 0, FLAG_REAL, "N", .help = "or in lines"},
    {"clocks", 0, FLAG_REAL, "N", .help = "or in 27 MHz clocks"},
    {"seconds", 0, FLAG_REAL, "N", .help = "or in seconds"},
    {"ms", 0, FLAG_REAL, "N", .help = "or in milliseconds"},
    {"us", 0, FLAG_REAL, "N", .help = "or in microseconds"},
    {"from-reset", .help = "record from the first clock, and do not wait for lock"},
    {0},
};

const flag_spec session_output_options[] = {
    {"output", 'o', FLAG_PATH, "FILE",
     "write a .656 stream (- for standard output), .y4m pictures, a .png of the raster, .vcd "
     "pins, .hex, .t42 or .scc; {channel} and {stream} in the name make a file for each",
     .repeats = true, .writes = true},
    {"channel", 0, FLAG_NUMBER, "N", "the channel to record", .min = 1, .max = LL_CHANNELS_MAX},
    {"stream", 0, FLAG_CHOICE, "NAME", "which of a scaler's streams",
     .choices = output_stream_name},
    {"on", 0, FLAG_NUMBER, "N", "which of a vector's chips", .min = 1, .max = LL_CHIPS_MAX},
    {"save", 0, FLAG_PATH, "FILE", .help = "save a snapshot at the end", .writes = true},
    {"save-vector", 0, FLAG_PATH, "FILE", .help = "save what was done as a vector", .writes = true},
    {0},
};

const flag_spec session_report_options[] = {
    {"json", .help = "report as JSON"},
    {"log", 'l', .help = "print each register write with its meaning"},
    {"log-reads", .help = "and each read"},
    {"assumptions", .help = "list the assumptions that the run depended on"},
    {"strict", .help = "fail on a driver error that the vector does not expect"},
    {"report", 0, FLAG_PATH, "FILE", .help = "write the report to a file, or - for standard output",
     .writes = true},
    {"quiet", 'q', .help = "report only failures"},
    {0},
};

const flag_spec session_time_options[] = {
    {"vector", 0, FLAG_PATH, "FILE",
     .help = "take the chips and the signal from a vector, whose steps run as time passes"},
    {"deterministic",
     .help = "move time only by bus traffic and a fixed step, not by the wall clock"},
    {"step-us", 0, FLAG_NUMBER, "N",
     "that step, taken before each transfer (1000); implies --deterministic", .max = 1000000},
    VARY_FLAG,
    {0},
};

const flag_spec session_bus_options[] = {
    {"bus-rate", 0, FLAG_NUMBER, "HZ", "the I2C clock (400000)", .min = 1000, .max = 1000000},
    {0},
};
