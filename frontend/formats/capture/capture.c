/* A file becomes the port's bytes in up to three steps:
 *
 *   numbers in text  ->  bytes               number_text.c, dump.c
 *   signals, or wide words  ->  bytes        port_search.c, clock_search.c, sampler.c
 *   bytes and sync pins  ->  timing codes    syncs.c
 */
#include "frontend/formats/capture/capture.h"

#include "frontend/base/words.h"
#include "frontend/formats/capture/recognise.h"
#include "frontend/formats/capture/sampler.h"
#include "frontend/formats/capture/syncs.h"
#include "frontend/platform/path.h"

#include <string.h>

struct capture {
    char *name;
    capture_format format;
    io_buffer text;
    uint64_t size;
    uint64_t bytes_left; /* that may be read */
    byte_source *bytes;  /* or else these: */
    waveform *wave;
    port_choice port;
    sampler *samples;
    sync_coder *coder; /* or NULL */
};

/* ---- Flags ---- */

const char *capture_format_name(size_t index) {
    static const char *const names[] = {"auto", "raw",  "hex",  "csv", "decimal", "binary",
                                        "dump", "vcd",  "fst",  "sr",  "stp",     "saleae",
                                        "16le", "16be", "32le", "32be"};
    return index < IO_COUNT(names) ? names[index] : NULL;
}

static const unsigned radixes[] = {16, 10, 8, 2};

static const char *radix_name(size_t index) {
    static const char *const names[IO_COUNT(radixes)] = {"hex", "decimal", "octal", "binary"};
    return index < IO_COUNT(names) ? names[index] : NULL;
}

const flag_spec capture_flags[] = {
    {"format", 0, FLAG_CHOICE, "FORMAT", "how the capture is stored",
     .choices = capture_format_name},
    {"data", 0, FLAG_TEXT, "SIGNALS",
     "the data: a bus, a part such as vid[9:2], or eight wires or column numbers, bit 0 first, "
     "with "
     "commas between"},
    {"clock", 0, FLAG_TEXT, "SIGNAL", "the clock, or 'none' if each row is one byte"},
    {"falling-edge", .help = "take data at the clock's falling edge"},
    {"rising-edge", .help = "take it at the rising edge"},
    {"enable", 0, FLAG_TEXT, "SIGNAL", "take data only while this is high, or 'none'"},
    {"hsync", 0, FLAG_TEXT, "SIGNAL", "line sync, for data without timing codes, or 'none'"},
    {"vsync", 0, FLAG_TEXT, "SIGNAL", "field sync, likewise"},
    {"avid", 0, FLAG_TEXT, "SIGNAL", "high in active video, likewise"},
    {"radix", 0, FLAG_CHOICE, "RADIX", "of the buses in a table", .choices = radix_name},
    {"log", 0, FLAG_NUMBER, "N", "which log of a SignalTap file", .min = 1, .max = INT32_MAX},
    {0},
};

capture_options capture_options_from(const flag_set *arguments) {
    return (capture_options){
        .format = (capture_format)flag_number(arguments, "format", CAPTURE_AUTO),
        .data = flag_text(arguments, "data", NULL),
        .clock = flag_text(arguments, "clock", NULL),
        .falling_edge = flag_given(arguments, "falling-edge"),
        .rising_edge = flag_given(arguments, "rising-edge"),
        .enable = flag_text(arguments, "enable", NULL),
        .syncs = {flag_text(arguments, "hsync", NULL), flag_text(arguments, "vsync", NULL),
                  flag_text(arguments, "avid", NULL)},
        .radix = flag_given(arguments, "radix") ? radixes[flag_number(arguments, "radix", 0)] : 0,
        .log = (unsigned)flag_number(arguments, "log", 0),
    };
}

/* ---- Opening ---- */

static const waveform_options waveform_formats[] = {
    [CAPTURE_CSV] = {WAVEFORM_CSV},
    [CAPTURE_VCD] = {WAVEFORM_VCD},
    [CAPTURE_FST] = {WAVEFORM_FST},
    [CAPTURE_SR] = {WAVEFORM_ZIP},
    [CAPTURE_STP] = {WAVEFORM_STP},
    [CAPTURE_SALEAE] = {WAVEFORM_SALEAE},
    [CAPTURE_16_LE] = {WAVEFORM_WORDS, .word_bytes = 2},
    [CAPTURE_16_BE] = {WAVEFORM_WORDS, .word_bytes = 2, .big_endian = true},
    [CAPTURE_32_LE] = {WAVEFORM_WORDS, .word_bytes = 4},
    [CAPTURE_32_BE] = {WAVEFORM_WORDS, .word_bytes = 4, .big_endian = true},
};

static bool find_format(capture *self, io_error *error) {
    const waveform_format found = waveform_recognise(self->bytes);
    for (size_t i = 0; found != WAVEFORM_NONE && i < IO_COUNT(waveform_formats); i++) {
        if (waveform_formats[i].format == found) {
            self->format = (capture_format)i;
            return true;
        }
    }
    if (!capture_refuse_foreign(self->bytes, error)) {
        return false;
    }
    if (!byte_source_is_text(self->bytes)) {
        return capture_recognise_words(self->bytes, &self->format, error);
    }
    self->format = CAPTURE_DUMP;
    return dump_recognise(self->bytes) || number_text_recognise(self->bytes, &self->format, error);
}

static bool start_signals(capture *self, capture_format format, const capture_options *options,
                          io_error *error) {
    waveform_options how = waveform_formats[format];
    how.radix = options->radix;
    how.log = options->log;
    self->wave = waveform_open(self->bytes, &how, error);
    self->bytes = NULL;
    if (!self->wave || !port_choose(self->wave, options, &self->port, error) ||
        !waveform_rewind(self->wave, true, error)) {
        return false;
    }
    self->samples = sampler_new(self->wave, &self->port);
    const bool has_line_sync =
        self->port.syncs[SYNC_HSYNC] >= 0 || self->port.syncs[SYNC_AVID] >= 0;
    if (has_line_sync &&
        !(self->coder = sync_coder_new(self->samples, self->wave, &self->port, error))) {
        return false;
    }
    io_buffer_print(&self->text, "%s%s: ", self->text.size ? " of " : "", self->wave->kind);
    port_describe(self->wave, &self->port, &self->text);
    return true;
}

/* Text may spell out words as well as bytes. */
static bool start_text(capture *self, const capture_options *options, io_error *error) {
    io_buffer_print(&self->text, self->format == CAPTURE_DUMP ? "hex dump" : "%s text",
                    capture_format_name(self->format));
    self->bytes = self->format == CAPTURE_DUMP ? dump_open(self->bytes, error)
                                               : number_text_open(self->bytes, self->format, error);
    capture_format inner = CAPTURE_RAW;
    return self->bytes && capture_recognise_words(self->bytes, &inner, error) &&
           (inner == CAPTURE_RAW ? byte_source_rewind(self->bytes, true, error)
                                 : start_signals(self, inner, options, error));
}

static bool start(capture *self, const capture_options *options, io_error *error) {
    size_t count = 0;
    byte_source_head(self->bytes, &count);
    if (count == 0 && byte_source_zeros(self->bytes) == 0) {
        return io_fail(error, "%s: it is empty", self->name);
    }
    if (options->falling_edge && options->rising_edge) {
        return io_fail(error, "give --falling-edge or --rising-edge, not both");
    }
    self->format = options->format;
    if (self->format == CAPTURE_AUTO && !find_format(self, error)) {
        return false;
    }
    if (waveform_formats[self->format].format != WAVEFORM_NONE) {
        return start_signals(self, self->format, options, error);
    }
    if (self->format != CAPTURE_RAW) {
        return start_text(self, options, error);
    }
    self->size = byte_source_size(self->bytes);
    io_buffer_print(&self->text, "raw");
    return byte_source_rewind(self->bytes, true, error);
}

static capture *from_source(byte_source *bytes, const capture_options *options, io_error *error) {
    if (!bytes) {
        return NULL;
    }
    capture *self = io_alloc(1, sizeof *self);
    self->name = io_copy_text(byte_source_name(bytes));
    self->bytes = bytes;
    self->bytes_left = UINT64_MAX;
    if (!start(self, options ? options : &(capture_options){0}, error)) {
        capture_close(self);
        return NULL;
    }
    return self;
}

capture *capture_from_stream(const char *name, FILE *stream, const capture_options *options,
                             io_error *error) {
    return from_source(byte_source_borrow(name, stream, error), options, error);
}

/* A folder stands for the Saleae export in it. */
capture *capture_open(const char *path, const capture_options *options, io_error *error) {
    enum { FIRST_CHANNEL_MAX = 8 };
    char *channel = NULL;
    for (unsigned i = 0; i <= FIRST_CHANNEL_MAX && !channel && io_is_folder(path); i++) {
        channel = io_format("%s/digital_%u.bin", path, i);
        if (!io_is_file(channel)) {
            free(channel);
            channel = NULL;
        }
    }
    capture *self = from_source(byte_source_open(channel ? channel : path, error), options, error);
    free(channel);
    return self;
}

void capture_close(capture *self) {
    if (!self) {
        return;
    }
    sync_coder_free(self->coder);
    free(self->samples);
    waveform_close(self->wave);
    byte_source_close(self->bytes);
    io_buffer_free(&self->text);
    free(self->name);
    free(self);
}

/* ---- Reading ---- */

bool capture_read(capture *self, uint8_t *bytes, size_t capacity, size_t *count, io_error *error) {
    capacity = capacity < self->bytes_left ? capacity : (size_t)self->bytes_left;
    const bool is_ok = self->coder ? sync_coder_read(self->coder, bytes, capacity, count, error)
                       : self->samples
                           ? sampler_read(self->samples, bytes, NULL, capacity, count, error)
                           : byte_source_read(self->bytes, bytes, capacity, count, error);
    self->bytes_left -= *count;
    return is_ok;
}

bool capture_narrow(capture *self, uint64_t skipped, uint64_t count, io_error *error) {
    uint8_t block[1 << 15];
    self->bytes_left = skipped;
    for (size_t got = 1; got > 0;) {
        if (!capture_read(self, block, sizeof block, &got, error)) {
            return false;
        }
    }
    self->bytes_left = count;
    return true;
}

const char *capture_name(const capture *self) {
    return self->name;
}

capture_format capture_format_of(const capture *self) {
    return self->format;
}

const char *capture_text(const capture *self) {
    return self->text.data;
}

uint64_t capture_size(const capture *self) {
    return self->size;
}

capture_facts capture_facts_of(const capture *self) {
    capture_facts facts = {.syncs = self->coder ? sync_coder_facts(self->coder) : NULL};
    if (self->samples) {
        facts.other_edge_is_better = self->port.other_edge_is_better;
        facts.unknown_bytes = sampler_unknown_bytes(self->samples, &facts.first_unknown);
    }
    return facts;
}
