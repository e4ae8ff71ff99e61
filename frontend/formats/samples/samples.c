#include "frontend/formats/samples/samples.h"

#include "frontend/base/words.h"
#include "frontend/formats/samples/sync_search.h"
#include "frontend/formats/samples/tbc.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { LUMA, CHROMA, STREAMS };

/* Generators that round a line to whole samples stay within this. */
static const double usual_rate_error = 0.0015;

struct samples_input {
    const io_notes *notes;
    read_buffer buffers[STREAMS]; /* without a stream if absent */
    char *names[STREAMS];
    bool owns_streams;
    sample_format format;
    float full_scale;
    tbc_layout layout;
    uint32_t rate_hz;
    bool is_525;
    bool ended;
};

static size_t read_stream(samples_input *input, read_buffer *buffer, uint64_t first, size_t count,
                          int16_t *samples) {
    const size_t size = sample_bytes(input->format);
    size_t done = 0;
    while (done < count) {
        uint64_t run = UINT64_MAX;
        const uint64_t stored = input->format == SAMPLE_TBC
                                    ? tbc_locate(&input->layout, first + done, &run)
                                    : first + done;
        size_t wanted = count - done < run ? count - done : (size_t)run;
        wanted = wanted < READ_BUFFER_SPAN_BYTES / size ? wanted : READ_BUFFER_SPAN_BYTES / size;
        const uint8_t *bytes = NULL;
        const size_t got = read_buffer_at(buffer, stored * size, wanted * size, &bytes) / size;
        sample_convert(input->format, input->full_scale, bytes, got, samples + done);
        done += got;
        if (got < wanted) {
            break;
        }
    }
    return done;
}

static size_t read_samples(void *user, uint64_t first, size_t count, int16_t *luma,
                           int16_t *chroma) {
    samples_input *input = user;
    size_t got = read_stream(input, &input->buffers[LUMA], first, count, luma);
    if (chroma && input->buffers[CHROMA].stream) {
        got = read_stream(input, &input->buffers[CHROMA], first, got, chroma);
    }
    input->ended = got < count;
    return got;
}

static bool choose_format(const samples_request *request, sample_format *format, io_error *error) {
    if (!request->format) {
        *format = sample_format_of(request->path);
        return true;
    }
    const int index = io_find_word(request->format, samples_format_names);
    if (index < 0) {
        return io_fail_unknown(error, "sample format", request->format, samples_format_names);
    }
    *format = (sample_format)index;
    return true;
}

static bool prepare_raw(samples_input *input, io_error *error) {
    if (input->rate_hz != 0 &&
        (input->rate_hz < LL_SAMPLE_RATE_MIN_HZ || input->rate_hz > LL_SAMPLE_RATE_MAX_HZ)) {
        return io_fail(error, "a rate of %u is outside 13.5 to 40 MHz", input->rate_hz);
    }
    double line_samples = 0;
    if (!sync_search(&input->buffers[LUMA], input->format, input->rate_hz, &line_samples, error)) {
        return false;
    }
    if (input->rate_hz == 0) {
        io_error_set(error, "raw samples need a rate");
        if (line_samples != 0) {
            io_error_append(error, "; ");
            sync_suggest_rates(line_samples, error);
        }
        return false;
    }
    if (line_samples == 0) {
        return true;
    }
    input->is_525 = sync_is_525(line_samples, input->rate_hz);
    if (sync_rate_error(line_samples, input->rate_hz) > usual_rate_error) {
        io_error advice = {""};
        sync_explain_rate(line_samples, input->rate_hz, &advice);
        io_say(input->notes, "%s: %s", input->names[LUMA], advice.message);
    }
    return true;
}

static bool prepare_tbc(samples_input *input, FILE *metadata, io_error *error) {
    if (metadata && !tbc_read_metadata(metadata, &input->layout, error)) {
        return io_fail_in(error, "in its .json file");
    }
    double line_samples = 0;
    const uint32_t known_hz = metadata ? tbc_rate_hz(&input->layout) : 0;
    if (!sync_search(&input->buffers[LUMA], SAMPLE_U16, known_hz, &line_samples, error) ||
        (!metadata && !tbc_guess_layout(line_samples, &input->layout, error))) {
        return false;
    }
    const uint32_t rate_hz = tbc_rate_hz(&input->layout);
    if (input->rate_hz != 0 && fabs((double)input->rate_hz / rate_hz - 1) > usual_rate_error) {
        return io_fail(error, "this .tbc has a rate of %u, not %u; try leaving the rate out",
                       rate_hz, input->rate_hz);
    }
    input->rate_hz = rate_hz;
    input->is_525 = sync_is_525(input->layout.line_samples, rate_hz);
    return true;
}

static samples_input *open_input(const samples_request *request, FILE *const streams[STREAMS],
                                 FILE *metadata, io_error *error) {
    samples_input *input = io_alloc(1, sizeof *input);
    input->notes = request->notes;
    const char *const paths[STREAMS] = {request->path, request->chroma_path};
    for (size_t i = 0; i < STREAMS && streams[i]; i++) {
        read_buffer_open(&input->buffers[i], streams[i]);
        input->names[i] = io_copy_text(paths[i] ? io_input_name(paths[i]) : "chroma");
    }
    input->rate_hz = request->rate_hz;
    bool ready = choose_format(request, &input->format, error);
    if (ready && input->format == SAMPLE_F32) {
        const uint8_t *bytes = NULL;
        const size_t size =
            read_buffer_at(&input->buffers[LUMA], 0, READ_BUFFER_SPAN_BYTES, &bytes);
        input->full_scale = sample_full_scale(bytes, size / sample_bytes(SAMPLE_F32));
    }
    ready = ready && (input->format == SAMPLE_TBC ? prepare_tbc(input, metadata, error)
                                                  : prepare_raw(input, error));
    if (!ready) {
        io_error_prefix(error, "%s", input->names[LUMA]);
    }
    if (!samples_ok(input, error) || !ready) {
        samples_close(input);
        return NULL;
    }
    return input;
}

samples_input *samples_open_streams(const samples_request *request, FILE *luma, FILE *chroma,
                                    io_error *error) {
    return open_input(request, (FILE *const[]){luma, chroma}, NULL, error);
}

static FILE *open_metadata(const char *path) {
    char *name = io_format("%s.json", path);
    FILE *stream = io_is_file(name) ? fopen(name, "rb") : NULL;
    free(name);
    return stream;
}

samples_input *samples_open(const samples_request *request, io_error *error) {
    const bool s_video = request->chroma_path;
    if (s_video && io_is_dash(request->path) && io_is_dash(request->chroma_path)) {
        io_error_set(error, "luma and chroma cannot both come from standard input");
        return NULL;
    }
    FILE *luma = io_input_open(request->path, error);
    FILE *chroma = luma && s_video ? io_input_open(request->chroma_path, error) : NULL;
    samples_input *input = NULL;
    if (luma && (chroma || !s_video)) {
        FILE *metadata = open_metadata(request->path);
        input = open_input(request, (FILE *const[]){luma, chroma}, metadata, error);
        io_input_close(metadata);
    }
    if (!input) {
        io_input_close(luma);
        io_input_close(chroma);
        return NULL;
    }
    input->owns_streams = true;
    return input;
}

void samples_close(samples_input *input) {
    if (!input) {
        return;
    }
    for (size_t i = 0; i < STREAMS; i++) {
        if (input->owns_streams) {
            io_input_close(input->buffers[i].stream);
        }
        read_buffer_close(&input->buffers[i]);
        free(input->names[i]);
    }
    free(input);
}

void samples_attach(samples_input *input, ll_signal *signal) {
    input->ended = false;
    signal->path = LL_SIGNAL_SAMPLED;
    signal->standard = input->is_525 ? LL_NTSC : LL_PAL;
    signal->s_video = input->buffers[CHROMA].stream;
    signal->sample_rate_hz = input->rate_hz;
    signal->samples = read_samples;
    signal->samples_user = input;
}

uint64_t samples_clocks(const samples_input *input) {
    uint64_t samples = input->buffers[LUMA].size / sample_bytes(input->format);
    if (input->format == SAMPLE_TBC) {
        samples = tbc_signal_samples(&input->layout, samples);
    }
    return samples / input->rate_hz * LL_CLOCK_HZ +
           samples % input->rate_hz * LL_CLOCK_HZ / input->rate_hz;
}

bool samples_ended(const samples_input *input) {
    return input->ended;
}

bool samples_ok(const samples_input *input, io_error *error) {
    for (size_t i = 0; i < STREAMS; i++) {
        const int failure = input->buffers[i].failure;
        if (failure == ESPIPE) {
            return io_fail(error, "%s: cannot go back in a pipe; save the samples to a file first",
                           input->names[i]);
        }
        if (failure != 0) {
            errno = failure;
            return io_fail_errno(error, input->names[i]);
        }
    }
    return true;
}

bool samples_parse_rate(const char *text, uint32_t *rate_hz, io_error *error) {
    static const char *const units[] = {"", "hz", "k", "khz", "m", "mhz", NULL};
    char *unit = NULL;
    double value = strtod(text, &unit);
    const int index = io_find_word(unit, units);
    if (unit == text || index < 0) {
        return io_fail(error, "expected a sample rate such as 13500000 or 13.5M, not \"%s\"", text);
    }
    /* A bare 13.5 can only mean megahertz. */
    value *= index >= 4 || (index == 0 && value < 100) ? 1e6 : index >= 2 ? 1e3 : 1;
    if (!(value >= LL_SAMPLE_RATE_MIN_HZ && value <= LL_SAMPLE_RATE_MAX_HZ)) {
        return io_fail(error, "a rate of %s is outside 13.5 to 40 MHz", text);
    }
    *rate_hz = (uint32_t)lround(value);
    return true;
}
