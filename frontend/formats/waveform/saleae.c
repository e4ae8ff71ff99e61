/* The binary export of Saleae's Logic 2, versions 0 and 1: a file digital_N.bin for each channel,
 * with its first level and the time of every change. All numbers are little-endian. */
#include "frontend/formats/waveform/readers.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

#include <math.h>
#include <string.h>

enum { CHANNELS_MAX = 32 };

typedef struct channel {
    FILE *file;
    char *path;
    uint64_t version, chunks_left, changes_left;
    double next_seconds; /* infinite after the last change */
    bool next_level, is_cut;
} channel;

typedef struct saleae_reader {
    channel channels[CHANNELS_MAX];
    unsigned count;
    double seconds;
} saleae_reader;

static uint64_t read_number(channel *self, size_t size) {
    uint8_t bytes[8] = {0};
    self->is_cut |= fread(bytes, size, 1, self->file) != 1;
    uint64_t number = 0;
    while (size > 0) {
        number = number << 8 | bytes[--size];
    }
    return number;
}

static double read_real(channel *self) {
    const uint64_t bits = read_number(self, sizeof bits);
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

static bool advance(channel *self, io_error *error) {
    if (self->changes_left > 0) {
        self->changes_left--;
        self->next_level = !self->next_level;
        self->next_seconds = read_real(self);
    } else if (self->chunks_left > 0) {
        self->chunks_left--;
        self->next_level = read_number(self, 4) != 0;
        if (self->version > 0) {
            read_real(self); /* the sampling rate */
        }
        self->next_seconds = read_real(self);
        read_real(self); /* when it ends */
        self->changes_left = read_number(self, 8);
    } else {
        self->next_seconds = INFINITY;
        return true;
    }
    return (!self->is_cut && isfinite(self->next_seconds)) ||
           io_fail(error, "%s: this Saleae export is damaged or cut short", self->path);
}

static bool start_channel(channel *self, io_error *error) {
    char magic[8];
    if (fseeko(self->file, 0, SEEK_SET) != 0 || fread(magic, sizeof magic, 1, self->file) != 1 ||
        memcmp(magic, "<SALEAE>", sizeof magic) != 0) {
        return io_fail(error, "%s: this is not a Saleae binary export", self->path);
    }
    self->version = read_number(self, 4);
    if (self->version > 1 || read_number(self, 4) != 0) {
        return io_fail(error,
                       "%s: this is not a digital channel in version 0 or 1 of Saleae's "
                       "binary export; export the digital channels as CSV",
                       self->path);
    }
    self->chunks_left = self->version > 0 ? read_number(self, 8) : 1;
    self->changes_left = 0;
    return advance(self, error);
}

static bool open_saleae(waveform *self, const waveform_options *options) {
    (void)options;
    saleae_reader *saleae = self->state = io_alloc(1, sizeof *saleae);
    const char *path = byte_source_path(self->source);
    for (unsigned number = 0; path && number < CHANNELS_MAX; number++) {
        char name[32];
        snprintf(name, sizeof name, "digital_%u.bin", number);
        char *beside = io_path_beside(path, name);
        if (!io_is_file(beside)) {
            free(beside);
            continue;
        }
        channel *added = &saleae->channels[saleae->count++];
        added->path = beside;
        if (!(added->file = io_input_open(beside, &self->failure))) {
            return false;
        }
        snprintf(name, sizeof name, "Channel %u", number);
        waveform_declare(self, name, 1);
    }
    self->has_times = self->holds_changes = true;
    snprintf(self->kind, sizeof self->kind, "Saleae binary export");
    return saleae->count > 0 ||
           io_fail(&self->failure,
                   "%s: this is one channel of a Saleae export; name it in its folder, among the "
                   "files digital_0.bin, digital_1.bin and so on",
                   byte_source_name(self->source));
}

static bool rewind_saleae(waveform *self, bool is_last_time) {
    saleae_reader *saleae = self->state;
    (void)is_last_time;
    for (unsigned i = 0; i < saleae->count; i++) {
        if (!start_channel(&saleae->channels[i], &self->failure)) {
            return false;
        }
    }
    return true;
}

static bool next_saleae(waveform *self) {
    saleae_reader *saleae = self->state;
    double seconds = INFINITY;
    for (unsigned i = 0; i < saleae->count; i++) {
        seconds = fmin(seconds, saleae->channels[i].next_seconds);
    }
    if (isinf(seconds)) {
        return false;
    }
    saleae->seconds = seconds;
    for (unsigned i = 0; i < saleae->count; i++) {
        channel *each = &saleae->channels[i];
        if (each->next_seconds <= seconds) {
            waveform_set_wire(self, i, each->next_level);
            if (!advance(each, &self->failure)) {
                return waveform_stop(self);
            }
        }
    }
    return true;
}

static double seconds_saleae(const waveform *self) {
    return ((const saleae_reader *)self->state)->seconds;
}

static void close_saleae(void *state) {
    saleae_reader *saleae = state;
    for (unsigned i = 0; i < saleae->count; i++) {
        io_input_close(saleae->channels[i].file);
        free(saleae->channels[i].path);
    }
    free(saleae);
}

const waveform_reader waveform_saleae = {open_saleae, rewind_saleae, next_saleae, seconds_saleae,
                                         close_saleae};
