/* The DPI-C functions behind linelock_decoder.sv, for a build with liblinelock alone: give this
 * file to the simulator. It has no rig, and so no FLAGS. It is valid as C and as C++, since
 * Verilator compiles it as C++, and its argument types are those that IEEE 1800 annex H gives to
 * chandle, string, int and longint unsigned. */
#include <linelock/probe.h>
#include <linelock/wires.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = LL_ACTIVE_PIXELS, ROWS_525 = 480, ROWS_625 = 576, TOLD_MAX = 64 };

/* A file of raw frames, each a plane of Y, of Cb and of Cr in 4:2:2. */
typedef struct film {
    FILE *file;
    unsigned rows;
    uint64_t frames;
    uint8_t planes[2 * WIDTH * ROWS_625];
} film;

/* A diagnostic that has been printed. */
typedef struct told {
    const char *id;
    unsigned count;
    char text[400];
} told;

typedef struct decoder {
    ll_board *board;
    ll_chip *chip;
    film *films[LL_CHANNELS_MAX];
    ll_pins pins[LL_CHANNELS_MAX]; /* during the last tick */
    unsigned channels;
    int driver_errors, pending_errors;
    uint64_t time_ns;
    size_t told_count;
    told diagnostics[TOLD_MAX];
    char name[256];  /* of the instance */
    char error[512]; /* what the last call returned */
} decoder;

LL_BEGIN_DECLS
/* A string that is returned is empty, or says what is wrong. */
void *linelock_dpi_new(const char *instance);
const char *linelock_dpi_open(void *handle, const char *chip, int channels, const char *standard,
                              const char *picture, const char *flags, int quick_lock,
                              const char *suite);
const char *linelock_dpi_add_chip(void *handle, const char *model_name, int channels);
const char *linelock_dpi_connect(void *handle, int channel, const char *standard,
                                 const char *picture);
const char *linelock_dpi_set_parameter(void *handle, const char *name, int value);
void linelock_dpi_tick(void *handle, unsigned long long inputs);
unsigned long long linelock_dpi_clock(void *handle, unsigned long long levels,
                                      unsigned long long time_ns);
unsigned long long linelock_dpi_pins(void *handle, int channel);
void linelock_dpi_run(void *handle, unsigned long long clocks);
int linelock_dpi_peek(void *handle, int channel, int subaddress);
int linelock_dpi_driver_errors(void *handle);
int linelock_dpi_rig_call(void *handle, const char *function, const char *text);
void linelock_dpi_received(void *handle, int field, int line, int column, int sample);
void linelock_dpi_free(void *handle);
LL_END_DECLS

static const char *fail(decoder *self, const char *what, const char *cause) {
    snprintf(self->error, sizeof self->error, "\"%s\": %s", what, cause);
    return self->error;
}

/* ---- Signals ---- */

static void close_film(film *source) {
    if (source && source->file) {
        fclose(source->file);
    }
    free(source);
}

static film *open_film(const char *path, unsigned rows) {
    film *source = (film *)calloc(1, sizeof *source);
    if (source && (source->file = fopen(path, "rb")) && fseek(source->file, 0, SEEK_END) == 0) {
        const long bytes = ftell(source->file), frame_bytes = 2L * WIDTH * (long)rows;
        source->rows = rows;
        source->frames = (uint64_t)(bytes / frame_bytes);
        if (bytes > 0 && bytes % frame_bytes == 0) {
            return source;
        }
    }
    close_film(source);
    return NULL;
}

static bool show_frame(void *user, uint64_t frame, ll_picture *picture) {
    film *source = (film *)user;
    const size_t luma_bytes = (size_t)WIDTH * source->rows;
    const uint64_t held = frame < source->frames ? frame : source->frames - 1;
    picture->rows = source->rows;
    picture->y = source->planes;
    picture->cb = picture->y + luma_bytes;
    picture->cr = picture->cb + luma_bytes / 2;
    picture->y_stride = WIDTH;
    picture->chroma_stride = WIDTH / 2;
    return fseek(source->file, (long)(held * 2 * luma_bytes), SEEK_SET) == 0 &&
           fread(source->planes, 2 * luma_bytes, 1, source->file) == 1;
}

static bool find_standard(const char *name, ll_standard *standard) {
    for (int i = 0; ll_standard_name((ll_standard)i); i++) {
        *standard = (ll_standard)i;
        if (strcmp(ll_standard_name(*standard), name) == 0) {
            return true;
        }
    }
    return false;
}

static bool find_pattern(const char *name, ll_pattern *pattern) {
    for (int i = 0; ll_pattern_name((ll_pattern)i); i++) {
        if (strcmp(ll_pattern_name((ll_pattern)i), name) == 0) {
            *pattern = (ll_pattern)i;
            return true;
        }
    }
    return false;
}

static const char *connect_channel(decoder *self, unsigned channel, const char *standard,
                                   const char *picture) {
    const bool is_plugged = strcmp(standard, "none") != 0;
    film *source = NULL;
    ll_signal signal;
    memset(&signal, 0, sizeof signal);
    signal.size = sizeof signal;
    signal.colour[0] = 16;
    signal.colour[1] = signal.colour[2] = 128;
    if (is_plugged && !find_standard(standard, &signal.standard)) {
        return fail(self, standard, "no such standard");
    }
    if (is_plugged && !find_pattern(picture, &signal.pattern)) {
        source =
            open_film(picture, ll_standard_lines(signal.standard) == 625 ? ROWS_625 : ROWS_525);
        if (!source) {
            return fail(self, picture,
                        "neither a pattern nor a file of whole yuv422p frames, "
                        "720x576 for 625 lines or 720x480 for 525");
        }
        signal.picture = show_frame;
        signal.picture_user = source;
    }
    ll_connect(self->chip, channel, LL_ALL, is_plugged ? &signal : NULL);
    close_film(self->films[channel - 1]);
    self->films[channel - 1] = source;
    return "";
}

const char *linelock_dpi_connect(void *handle, int channel, const char *standard,
                                 const char *picture) {
    decoder *self = (decoder *)handle;
    const unsigned channels = ll_model_describe(ll_chip_model(self->chip))->channels;
    if (channel < 0 || (unsigned)channel > channels) {
        return "the chip has no such channel";
    }
    const char *error = "";
    for (unsigned each = 1; each <= channels && !*error; each++) {
        if (channel == LL_ALL || each == (unsigned)channel) {
            error = connect_channel(self, each, standard, picture);
        }
    }
    return error;
}

/* ---- The chip ---- */

/* Prints a diagnostic unless that has been done. NULL if there are too many to remember. */
static told *tell(decoder *self, const ll_diagnostic *diagnostic) {
    told *each = self->diagnostics;
    for (; each < self->diagnostics + self->told_count; each++) {
        if (strcmp(each->id, diagnostic->id) == 0 &&
            strncmp(each->text, diagnostic->text, sizeof each->text - 1) == 0) {
            return each;
        }
    }
    fflush(stdout);
    fprintf(stderr, "%s: frame %" PRIu64 " line %u clock %u, at %" PRIu64 " ns  %s %s: %s\n",
            self->name, diagnostic->place.frame, (unsigned)diagnostic->place.line,
            (unsigned)diagnostic->place.line_clock, self->time_ns,
            ll_diagnostic_kind_name(diagnostic->kind), diagnostic->id, diagnostic->text);
    if (self->told_count == TOLD_MAX) {
        return NULL;
    }
    self->told_count++;
    each->id = diagnostic->id;
    snprintf(each->text, sizeof each->text, "%s", diagnostic->text);
    return each;
}

static void print_diagnostic(void *user, const ll_diagnostic *diagnostic) {
    decoder *self = (decoder *)user;
    self->driver_errors += diagnostic->kind == LL_DRIVER_ERROR;
    told *entry = tell(self, diagnostic);
    if (entry) {
        entry->count++;
    }
}

static void count_pending(void *user, const ll_diagnostic *diagnostic) {
    if (diagnostic->kind == LL_DRIVER_ERROR) {
        ((decoder *)user)->pending_errors++;
        tell((decoder *)user, diagnostic);
    }
}

void *linelock_dpi_new(const char *instance) {
    decoder *self = (decoder *)calloc(1, sizeof *self);
    if (!self || !(self->board = ll_board_new())) {
        free(self);
        return NULL;
    }
    snprintf(self->name, sizeof self->name, "%s", instance);
    ll_on_diagnostic(self->board, print_diagnostic, self);
    return self;
}

const char *linelock_dpi_add_chip(void *handle, const char *model_name, int channels) {
    decoder *self = (decoder *)handle;
    const ll_model *model = ll_model_find(model_name);
    if (!model) {
        return fail(self, model_name, "no such chip; `linelock chips` lists them");
    }
    if (channels < 1 || (unsigned)channels > ll_model_describe(model)->channels) {
        return fail(self, model_name, "it does not have that many channels");
    }
    self->channels = (unsigned)channels;
    self->chip = ll_board_add(self->board, model, 0);
    return self->chip ? "" : "out of memory";
}

const char *linelock_dpi_set_parameter(void *handle, const char *name, int value) {
    decoder *self = (decoder *)handle;
    const ll_result result = ll_set_parameter(self->chip, name, value);
    return result == LL_OK ? "" : fail(self, name, ll_result_text(result));
}

const char *linelock_dpi_open(void *handle, const char *chip, int channels, const char *standard,
                              const char *picture, const char *flags, int quick_lock,
                              const char *suite) {
    if (*flags || *suite) {
        return "FLAGS and SUITE need a build with `linelock hdl verilator`";
    }
    const char *error = linelock_dpi_add_chip(handle, chip, channels);
    error = *error ? error : linelock_dpi_connect(handle, LL_ALL, standard, picture);
    return *error ? error : linelock_dpi_set_parameter(handle, "quick-lock-lines", quick_lock);
}

void linelock_dpi_tick(void *handle, unsigned long long inputs) {
    decoder *self = (decoder *)handle;
    if (self->channels > 1) {
        ll_set_pins(self->chip, inputs);
    }
    for (unsigned channel = 2; channel <= self->channels; channel++) {
        self->pins[channel - 1] = ll_next_pins(self->chip, channel);
    }
    self->pins[0] = ll_tick(self->chip, inputs);
}

unsigned long long linelock_dpi_clock(void *handle, unsigned long long levels,
                                      unsigned long long time_ns) {
    decoder *self = (decoder *)handle;
    self->time_ns = time_ns;
    linelock_dpi_tick(handle, ll_wires_sense(self->chip, levels, time_ns));
    return self->pins[0];
}

unsigned long long linelock_dpi_pins(void *handle, int channel) {
    return ((const decoder *)handle)->pins[channel - 1];
}

void linelock_dpi_run(void *handle, unsigned long long clocks) {
    ll_board_run(((decoder *)handle)->board, clocks);
}

int linelock_dpi_peek(void *handle, int channel, int subaddress) {
    return ll_peek(((const decoder *)handle)->chip, (unsigned)channel, (uint8_t)subaddress);
}

int linelock_dpi_driver_errors(void *handle) {
    decoder *self = (decoder *)handle;
    self->pending_errors = 0;
    ll_board_preview(self->board, count_pending, self);
    return self->driver_errors + self->pending_errors;
}

/* These two need the rig. The module says so when the first gives -1, and SUITE is refused. */
int linelock_dpi_rig_call(void *handle, const char *function, const char *text) {
    (void)handle, (void)function, (void)text;
    return -1;
}

void linelock_dpi_received(void *handle, int field, int line, int column, int sample) {
    (void)handle, (void)field, (void)line, (void)column, (void)sample;
}

void linelock_dpi_free(void *handle) {
    decoder *self = (decoder *)handle;
    if (self->chip) {
        ll_board_review(self->board);
    }
    for (const told *each = self->diagnostics; each < self->diagnostics + self->told_count;
         each++) {
        if (each->count > 1) {
            fprintf(stderr, "%s: %s came %u times: %s\n", self->name, each->id, each->count,
                    each->text);
        }
    }
    ll_board_free(self->board);
    for (size_t i = 0; i < LL_CHANNELS_MAX; i++) {
        close_film(self->films[i]);
    }
    free(self);
}
