#include "frontend/bridges/hdl/decoder.h"

#include <inttypes.h>
#include <linelock/probe.h>
#include <linelock/suite.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ERROR_BYTES = 1024, PREVIEWS_MAX = 16, CHECK_CLOCKS = 1 << 16 };

struct hdl_decoder {
    hdl_decoder *next;
    char *name;
    ll_rig *rig; /* or else `suite`; neither once it has finished */
    ll_suite *suite;
    ll_chip *chip;
    unsigned channels;
    ll_pins heard, inputs;
    ll_pins lacked; /* the pin word repeats the data port where the chip has no port B */
    ll_pins pins[LL_CHANNELS_MAX];
    uint64_t clocks, time_ns;
    size_t preview_count; /* errors of the end of the run that have been printed early */
    const char *previews[PREVIEWS_MAX];
    uint8_t store[HDL_STORE_ROWS][HDL_STORE_COLUMNS];
};

/* VHDL can name an instance only by its path, and has no hook at the end of a simulation. */
static hdl_decoder *instances;
static int exit_status;

/* ---- Messages ---- */

static void say(const hdl_decoder *self, const char *text) {
    fflush(stdout);
    fprintf(stderr, "linelock: %s%s%s\n", self ? self->name : "", self ? ": " : "", text);
}

void ll_hdl_stop(const hdl_decoder *decoder, const char *format, ...) {
    char text[ERROR_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    say(decoder, text);
    for (; instances; instances = instances->next) {
        ll_rig_discard(instances->rig);
    }
    fflush(NULL);
    _exit(LL_RIG_ERROR);
}

static bool was_previewed(const hdl_decoder *self, const char *id) {
    for (size_t i = 0; i < self->preview_count; i++) {
        if (strcmp(self->previews[i], id) == 0) {
            return true;
        }
    }
    return false;
}

static void print_diagnostic(void *user, const ll_diagnostic *diagnostic) {
    const hdl_decoder *self = user;
    if (ll_rig_flag(self->rig, "quiet", 0) || was_previewed(self, diagnostic->id)) {
        return;
    }
    fflush(stdout);
    fprintf(stderr, "%s: frame %" PRIu64 " line %u clock %u, at %" PRIu64 " ns  %s %s: %s\n",
            self->name, diagnostic->place.frame, (unsigned)diagnostic->place.line,
            (unsigned)diagnostic->place.line_clock, self->time_ns,
            ll_diagnostic_kind_name(diagnostic->kind), diagnostic->id, diagnostic->text);
}

static void print_repeats(const hdl_decoder *self) {
    ll_diagnostic diagnostic = {.size = sizeof diagnostic};
    uint64_t count;
    for (size_t i = 0; ll_rig_diagnostic(self->rig, i, &diagnostic, &count); i++) {
        if (count > 1 && !ll_rig_flag(self->rig, "quiet", 0)) {
            fprintf(stderr, "%s: %s %s came %" PRIu64 " times: %s\n", self->name,
                    ll_diagnostic_kind_name(diagnostic.kind), diagnostic.id, count,
                    diagnostic.text);
        }
    }
}

/* ---- Flags ---- */

typedef struct flag_line {
    FILE *stream;
    char *text;
    size_t size;
} flag_line;

static void begin_flags(flag_line *line) {
    if (!(line->stream = open_memstream(&line->text, &line->size))) {
        ll_hdl_stop(NULL, "out of memory");
    }
}

static void add_flag(flag_line *line, const char *name, const char *value) {
    fprintf(line->stream, " --%s='", name);
    for (; *value; value++) {
        fputs(*value == '\'' ? "'\\''" : (char[]){*value, '\0'}, line->stream);
    }
    fputc('\'', line->stream);
}

/* Defaults are left out, so that a film may choose its own standard. */
static void add_signal(flag_line *line, const char *standard, const char *picture, bool in_full) {
    if (strcmp(standard, "none") == 0) {
        fputs(" --no-signal", line->stream);
        return;
    }
    if (in_full || strcmp(standard, "pal") != 0) {
        add_flag(line, "standard", standard);
    }
    if (in_full || strcmp(picture, "bars") != 0) {
        add_flag(line, "picture", picture);
    }
}

/* ---- Opening and closing ---- */

static ll_rig *open_rig(const hdl_decoder *self, const hdl_parameters *parameters) {
    flag_line line;
    begin_flags(&line);
    add_flag(&line, "chip", parameters->chip);
    add_signal(&line, parameters->standard, parameters->picture, false);
    if (parameters->quick_lock != 0) {
        fprintf(line.stream, " --set quick-lock-lines=%d", parameters->quick_lock);
    }
    if (*parameters->suite) {
        add_flag(&line, "suite", parameters->suite);
    }
    fclose(line.stream);
    const ll_rig_options options = {sizeof options, .without_pictures = true,
                                    .own_flags = (const char *[]){"suite=", NULL},
                                    .default_flags = line.text, .prints_diagnostics = true};
    char error[ERROR_BYTES];
    ll_rig *rig = ll_rig_open_with(parameters->flags, &options, error, sizeof error);
    free(line.text);
    if (!rig) {
        ll_hdl_stop(self, "%s", error);
    }
    return rig;
}

static void open_suite(hdl_decoder *self) {
    size_t last = 0;
    while (ll_rig_flag(self->rig, "suite", last + 1)) {
        last++;
    }
    char error[ERROR_BYTES];
    self->suite = ll_suite_open(ll_rig_flag(self->rig, "suite", last), stdout, error, sizeof error);
    if (!self->suite) {
        ll_hdl_stop(self, "SUITE: %s", error);
    }
    ll_rig_discard(self->rig);
    self->rig = NULL;
}

hdl_decoder *ll_hdl_open(const char *name, const hdl_parameters *parameters) {
    hdl_decoder *self = calloc(1, sizeof *self);
    if (!self || !(self->name = strdup(name))) {
        ll_hdl_stop(NULL, "out of memory");
    }
    self->next = instances;
    instances = self;
    self->rig = open_rig(self, parameters);
    self->chip = ll_rig_chip(self->rig);
    const ll_model_info *model = ll_model_describe(ll_chip_model(self->chip));
    if (parameters->channels < 1 || parameters->channels > (int)model->channels) {
        ll_hdl_stop(self, "CHANNELS is %d, but the %s has %u", parameters->channels, model->name,
                    model->channels);
    }
    self->channels = (unsigned)parameters->channels;
    for (unsigned i = 0; i < LL_CHANNELS_MAX; i++) {
        self->pins[i] = ll_next_pins(self->chip, LL_CHANNELS_MAX + 1); /* all floating */
    }
    self->lacked =
        ll_model_pin_name(ll_chip_model(self->chip), LL_DATA_B_FLOATS) ? 0 : LL_DATA_B_FLOATS;
    self->heard = ll_rig_flag(self->rig, "address", 0) ? ~LL_STRAPS_DRIVEN : ~(ll_pins)0;
    if (ll_rig_flag(self->rig, "suite", 0)) {
        open_suite(self);
        return self;
    }
    ll_diagnostic diagnostic = {.size = sizeof diagnostic};
    for (size_t i = 0; ll_rig_diagnostic(self->rig, i, &diagnostic, NULL); i++) {
        print_diagnostic(self, &diagnostic);
    }
    ll_rig_on_diagnostic(self->rig, print_diagnostic, self);
    return self;
}

void ll_hdl_finish(hdl_decoder *decoder) {
    int status = LL_RIG_PASSED;
    if (decoder->suite) {
        status = ll_suite_close(decoder->suite);
    } else if (decoder->rig) {
        fflush(stdout);
        status = ll_rig_finish(decoder->rig);
        print_repeats(decoder);
        if (status != LL_RIG_PASSED) {
            say(decoder, ll_rig_error(decoder->rig));
        }
        ll_rig_close(decoder->rig);
    }
    decoder->suite = NULL;
    decoder->rig = NULL;
    exit_status = status > exit_status ? status : exit_status;
}

/* This comes after the simulator's own handlers, so its files are complete. */
__attribute__((destructor)) static void finish_all(void) {
    for (hdl_decoder *each = instances; each; each = each->next) {
        ll_hdl_finish(each);
    }
    if (exit_status != LL_RIG_PASSED) {
        fflush(NULL);
        _exit(exit_status);
    }
}

hdl_decoder *ll_hdl_find(const char *name) {
    hdl_decoder *found = NULL;
    size_t count = 0;
    for (hdl_decoder *each = instances; each; each = each->next) {
        const char *end = each->name + strlen(each->name);
        const char *tail = strlen(name) <= strlen(each->name) ? end - strlen(name) : NULL;
        if (tail && strcasecmp(tail, name) == 0 &&
            (!*name || tail == each->name || tail[-1] == '.')) {
            found = each;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

ll_rig *ll_hdl_rig(const hdl_decoder *decoder) {
    return decoder->rig;
}

/* ---- Running ---- */

const ll_pins *ll_hdl_clock(hdl_decoder *decoder, ll_pins levels, uint64_t time_ns) {
    ll_rig *rig = decoder->rig;
    if (!rig) {
        decoder->pins[0] =
            decoder->suite ? ll_suite_tick(decoder->suite) | decoder->lacked : decoder->pins[0];
        return decoder->pins;
    }
    decoder->time_ns = time_ns;
    const ll_pins inputs = ll_wires_sense(decoder->chip, levels & decoder->heard, time_ns);
    if (decoder->channels > 1 && inputs != decoder->inputs) {
        ll_rig_set_pins(rig, decoder->inputs = inputs);
    }
    for (unsigned channel = 2; channel <= decoder->channels; channel++) {
        decoder->pins[channel - 1] = ll_next_pins(decoder->chip, channel) | decoder->lacked;
    }
    decoder->pins[0] = ll_rig_tick(rig, inputs) | decoder->lacked;
    if (++decoder->clocks % CHECK_CLOCKS == 0 && !ll_rig_ok(rig)) {
        ll_hdl_stop(decoder, "%s", ll_rig_error(rig));
    }
    return decoder->pins;
}

void ll_hdl_received(hdl_decoder *decoder, int field, int line, int column, int sample) {
    if (decoder->suite) {
        ll_suite_received(decoder->suite, (unsigned)field, (unsigned)line, (unsigned)column,
                          (uint8_t)sample);
    }
    if ((unsigned)field <= 1 && (unsigned)line < HDL_STORE_ROWS / 2 &&
        (unsigned)column < HDL_STORE_COLUMNS) {
        decoder->store[2 * line + field][column] = (uint8_t)sample;
    }
}

const uint8_t *ll_hdl_frame_store(const hdl_decoder *decoder) {
    return decoder->store[0];
}

/* ---- What a bench may call ---- */

typedef struct preview {
    hdl_decoder *decoder;
    uint64_t errors;
} preview;

static void count_pending(void *user, const ll_diagnostic *diagnostic) {
    preview *seen = user;
    hdl_decoder *self = seen->decoder;
    if (diagnostic->kind != LL_DRIVER_ERROR) {
        return;
    }
    seen->errors++;
    print_diagnostic(self, diagnostic);
    if (!was_previewed(self, diagnostic->id) && self->preview_count < PREVIEWS_MAX) {
        self->previews[self->preview_count++] = diagnostic->id;
    }
}

static int driver_errors(hdl_decoder *self) {
    preview seen = {self, ll_rig_driver_errors(self->rig)};
    ll_board_preview(ll_rig_board(self->rig), count_pending, &seen);
    return seen.errors < INT32_MAX ? (int)seen.errors : INT32_MAX;
}

static int change(hdl_decoder *self, const char *function, const char *const texts[2],
                  int64_t number) {
    flag_line line;
    begin_flags(&line);
    if (strcmp(function, "connect") == 0) {
        add_signal(&line, texts[0], texts[1], true);
        if (number != LL_ALL) {
            fprintf(line.stream, " --channel=%" PRId64, number);
        }
    } else if (strcmp(function, "set_parameter") == 0) {
        add_flag(&line, "set", texts[0]);
        fprintf(line.stream, "=%" PRId64, number);
    } else {
        fputs(texts[0], line.stream);
    }
    fclose(line.stream);
    const int status =
        (strcmp(function, "steps") == 0 ? ll_rig_steps : ll_rig_apply)(self->rig, line.text);
    free(line.text);
    if (status == LL_RIG_ERROR) {
        ll_hdl_stop(self, "%s(): %s", function, ll_rig_error(self->rig));
    }
    if (status == LL_RIG_FAILED) {
        say(self, ll_rig_error(self->rig));
    }
    return status;
}

int ll_hdl_call(hdl_decoder *decoder, const char *function, const char *const texts[2],
                const int64_t numbers[2]) {
    if (strncmp(function, "suite_", strlen("suite_")) == 0) {
        if (!decoder->suite) {
            ll_hdl_stop(decoder, "%s() needs the parameter SUITE, such as \"all\"", function);
        }
        return strcmp(function, "suite_is_done") == 0 ? ll_suite_is_done(decoder->suite)
                                                      : (int)ll_suite_failures(decoder->suite);
    }
    if (!decoder->rig) {
        ll_hdl_stop(decoder, "%s() has no chip to work on: %s", function,
                    decoder->suite ? "a suite sets up its own" : "the simulation has ended");
    }
    if (strcmp(function, "driver_errors") == 0) {
        return driver_errors(decoder);
    }
    if (strcmp(function, "peek") == 0) {
        if (numbers[1] < 0 ||
            numbers[1] > ll_model_describe(ll_chip_model(decoder->chip))->channels) {
            ll_hdl_stop(decoder, "peek(): the chip has no channel %" PRId64, numbers[1]);
        }
        return ll_peek(decoder->chip, (unsigned)numbers[1], (uint8_t)numbers[0]);
    }
    if (strcmp(function, "fast_forward") == 0) {
        if (numbers[0] < 0) {
            ll_hdl_stop(decoder, "fast_forward(): the count of clocks is negative or unknown");
        }
        ll_rig_run(decoder->rig, (uint64_t)numbers[0]);
        return 0;
    }
    return change(decoder, function, texts, numbers[0]);
}
