#include "frontend/base/text.h"
#include "frontend/base/words.h"
#include "frontend/formats/waveform/readers.h"

#include <string.h>

/* ---- Telling the format ---- */

/* A header block of 329 bytes, or the whole file packed by gzip in a block of its own. */
static bool is_fst(const uint8_t *head, size_t count) {
    enum { PACKED_BLOCK = 254, PACKED_HEADER_BYTES = 17 };
    return count > PACKED_HEADER_BYTES + 2 &&
           (memcmp(head, "\0\0\0\0\0\0\0\x01\x49", 9) == 0 ||
            (head[0] == PACKED_BLOCK && memcmp(head + PACKED_HEADER_BYTES, "\x1F\x8B", 2) == 0));
}

static waveform_format recognise_text(byte_source *source) {
    enum { LINES_MAX = 16 };
    static const char *const keywords[] = {"$date",  "$version", "$timescale",
                                           "$scope", "$comment", "$var"};
    size_t count = 0;
    const uint8_t *head = byte_source_head(source, &count);
    io_text *text = io_text_from_memory("", head, count);
    waveform_format format = WAVEFORM_NONE;
    const char *line = NULL;
    for (int i = 0; i < LINES_MAX && !format && (line = io_text_line(text)); i++) {
        for (size_t k = 0; k < IO_COUNT(keywords); k++) {
            format = io_starts_with(line, keywords[k]) ? WAVEFORM_VCD : format;
        }
        format = *line == '<' && strstr(line, "<session") ? WAVEFORM_STP : format;
    }
    io_text_close(text);
    return !format && waveform_looks_like_csv(source) ? WAVEFORM_CSV : format;
}

waveform_format waveform_recognise(byte_source *source) {
    size_t count = 0;
    const uint8_t *head = byte_source_head(source, &count);
    if (byte_source_zeros(source) > 0) {
        return WAVEFORM_NONE;
    }
    if (count >= 4 && memcmp(head, "PK\3\4", 4) == 0) {
        return WAVEFORM_ZIP;
    }
    if (count >= 8 && memcmp(head, "<SALEAE>", 8) == 0) {
        return WAVEFORM_SALEAE;
    }
    if (is_fst(head, count)) {
        return WAVEFORM_FST;
    }
    return byte_source_is_text(source) ? recognise_text(source) : WAVEFORM_NONE;
}

/* ---- For the formats ---- */

/* Where "[7:0]" or "[7..0]" ends the name; else NULL. */
static const char *find_range(const char *name, long *left, long *right) {
    const char *open = strrchr(name, '[');
    char *end = NULL;
    if (!open || open == name) {
        return NULL;
    }
    *left = strtol(open + 1, &end, 10);
    const size_t joint = *end == ':' ? 1 : strncmp(end, "..", 2) == 0 ? 2 : 0;
    if (end == open + 1 || joint == 0) {
        return NULL;
    }
    *right = strtol(end + joint, &end, 10);
    const bool is_sane = *left > -WAVEFORM_WIRES_MAX &&
                         *left<WAVEFORM_WIRES_MAX && * right> - WAVEFORM_WIRES_MAX &&
                         *right < WAVEFORM_WIRES_MAX;
    return is_sane && strcmp(end, "]") == 0 ? open : NULL;
}

unsigned waveform_range_width(const char *name) {
    long left = 0, right = 0;
    return find_range(name, &left, &right) ? (unsigned)labs(left - right) + 1 : 0;
}

waveform_signal *waveform_declare(waveform *self, const char *name, unsigned width) {
    long left = 0, right = 0;
    const char *range = find_range(name, &left, &right);
    waveform_signal *signal = IO_PUSH(&self->signals);
    char *own = io_copy(name, range ? (size_t)(range - name) : strlen(name));
    const char *leaf = own;
    for (const char *at = own; *at; at++) {
        leaf = strchr("./|", *at) && at[1] ? at + 1 : leaf;
    }
    width = width > WAVEFORM_WIDTH_MAX || self->wire_count > WAVEFORM_WIRES_MAX ? 0 : width;
    *signal = (waveform_signal){
        own, leaf, width, self->wire_count, range ? (int)right : 0, range && left < right};
    self->wire_count += width;
    return signal;
}

static void close_reader(waveform *self) {
    if (self->reader && self->state) {
        self->reader->close(self->state);
    }
    self->state = NULL;
    byte_source_close(self->source);
}

bool waveform_become(waveform *self, byte_source *source, const waveform_reader *reader,
                     const waveform_options *options) {
    close_reader(self);
    self->source = source;
    self->reader = reader;
    return !options || reader->open(self, options);
}

/* ---- Reading ---- */

waveform *waveform_open(byte_source *source, const waveform_options *options, io_error *error) {
    static const waveform_reader *const readers[] = {
        [WAVEFORM_CSV] = &waveform_csv,    [WAVEFORM_VCD] = &waveform_vcd,
        [WAVEFORM_FST] = &waveform_fst,    [WAVEFORM_ZIP] = &waveform_zip,
        [WAVEFORM_STP] = &waveform_stp,    [WAVEFORM_SALEAE] = &waveform_saleae,
        [WAVEFORM_WORDS] = &waveform_words};
    waveform *self = io_alloc(1, sizeof *self);
    self->source = source;
    self->reader = readers[options->format];
    if (!self->reader) {
        io_error_set(error, "%s: this is no file of signals", byte_source_name(source));
    } else if (!self->reader->open(self, options)) {
        *error = self->failure;
    } else {
        self->now = io_alloc(self->wire_count / 64 + 2, sizeof *self->now);
        if (waveform_rewind(self, false, error)) {
            return self;
        }
    }
    waveform_close(self);
    return NULL;
}

void waveform_close(waveform *self) {
    if (!self) {
        return;
    }
    close_reader(self);
    for (size_t i = 0; i < self->signals.count; i++) {
        free(self->signals.items[i].name);
    }
    free(self->signals.items);
    free(self->now);
    free(self);
}

bool waveform_next(waveform *self) {
    if (self->failed || !self->reader->next(self)) {
        return false;
    }
    self->rows++;
    return true;
}

bool waveform_ok(const waveform *self, io_error *error) {
    if (self->failed) {
        *error = self->failure;
    }
    return !self->failed;
}

bool waveform_rewind(waveform *self, bool is_last_time, io_error *error) {
    memset(self->now, 0xFF, (self->wire_count / 64 + 1) * sizeof *self->now);
    self->rows = 0;
    self->failed = self->failed || !self->reader->rewind(self, is_last_time);
    return waveform_ok(self, error);
}

double waveform_seconds(const waveform *self) {
    return self->has_times ? self->reader->seconds(self) : (double)self->rows - 1;
}

void waveform_watch(waveform *self, unsigned wire) {
    self->watches_some = true;
    for (size_t i = 0; i < self->signals.count; i++) {
        waveform_signal *signal = &self->signals.items[i];
        signal->is_watched |= wire - signal->first_wire < signal->width;
    }
}
