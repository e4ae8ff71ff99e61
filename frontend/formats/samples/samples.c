#include "frontend/formats/samples/samples.h"

#include "frontend/base/words.h"
#include "frontend/formats/samples/loop.h"
#include "frontend/formats/samples/sample_file.h"
#include "frontend/formats/samples/sync_search.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { LUMA, CHROMA, STREAMS };
enum { PAL_RATE_LEAST_HZ = 9200000 };

/* Generators that round a line to whole samples stay within this. */
static const double usual_rate_error = 0.0015;

struct samples_input {
    const io_notes *notes;
    sample_file files[STREAMS];
    FILE *owned[STREAMS];
    rate_change change;
    uint32_t rate_hz;    /* after the change */
    double line_samples; /* before it; 0 if no video was seen */
    bool is_525;
    bool ended, has_warned;
};

/* Lock takes two to three frames, and a whole picture one more. */
static void warn_if_short(samples_input *input, uint64_t samples) {
    enum { FRAMES_LEAST = 4 };
    const double frames =
        (double)samples / input->rate_hz * (input->is_525 ? LINE_HZ_525 / 525 : LINE_HZ_625 / 625);
    if (!input->has_warned && input->line_samples != 0 && frames < FRAMES_LEAST - 0.1) {
        io_say(input->notes,
               "%s ended after %.1f frames, before a chip can lock and send a whole "
               "picture, which takes up to %d; --loop repeats it",
               input->files[LUMA].name, frames, FRAMES_LEAST);
    }
    input->has_warned = true;
}

static size_t read_samples(void *user, uint64_t first, size_t count, int16_t *luma,
                           int16_t *chroma) {
    samples_input *input = user;
    size_t got =
        rate_change_read(&input->change, sample_file_read, &input->files[LUMA], first, count, luma);
    if (chroma && input->files[CHROMA].buffer.stream) {
        got = rate_change_read(&input->change, sample_file_read, &input->files[CHROMA], first, got,
                               chroma);
    }
    const uint64_t loop_samples =
        input->files[LUMA].loop_samples * input->change.up / input->change.down;
    input->ended = got < count || (loop_samples != 0 && first + count > loop_samples);
    if (got < count && input->files[LUMA].buffer.failure == 0) {
        warn_if_short(input, first + got);
    }
    return got;
}

static bool choose_format(const samples_request *request, sample_format *format, io_error *error) {
    const int index =
        request->format ? io_find_word(request->format, samples_format_names) : SAMPLE_FORMAT_COUNT;
    *format = (sample_format)index;
    return index >= 0 ||
           io_fail_unknown(error, "sample format", request->format, samples_format_names);
}

static bool prepare_raw(samples_input *input, io_error *error) {
    sample_file *file = &input->files[LUMA];
    if (file->rate_hz != 0 &&
        (file->rate_hz < SAMPLES_RATE_MIN_HZ || file->rate_hz > SAMPLES_RATE_MAX_HZ)) {
        return io_fail(error, "a rate of %u is outside 8 to 100 MHz", file->rate_hz);
    }
    if (!sync_search(&file->buffer, file->format, file->rate_hz, &input->line_samples, error)) {
        return false;
    }
    if (file->rate_hz == 0) {
        io_error_set(error, "raw samples need a rate");
        if (input->line_samples != 0) {
            io_error_append(error, "; ");
            sync_suggest_rates(input->line_samples, error);
        }
        return false;
    }
    if (input->line_samples == 0) {
        return true;
    }
    input->is_525 = sync_is_525(input->line_samples, file->rate_hz);
    if (!input->is_525 && file->rate_hz < PAL_RATE_LEAST_HZ) {
        io_say(input->notes,
               "%s: at this rate a subcarrier of 4.43 MHz is lost, and with it the colour",
               file->name);
    }
    if (sync_rate_error(input->line_samples, file->rate_hz) > usual_rate_error) {
        io_error advice = {""};
        sync_explain_rate(input->line_samples, file->rate_hz, &advice);
        io_say(input->notes, "%s: %s, unless it is from a console or a home computer", file->name,
               advice.message);
    }
    return true;
}

static bool prepare_tbc(samples_input *input, FILE *metadata, io_error *error) {
    sample_file *file = &input->files[LUMA];
    if (metadata && !tbc_read_metadata(metadata, &file->layout, error)) {
        return io_fail_in(error, "in its .json file");
    }
    const uint32_t known_hz = metadata ? tbc_rate_hz(&file->layout) : 0;
    if (!sync_search(&file->buffer, SAMPLE_U16, known_hz, &input->line_samples, error) ||
        (!metadata && !tbc_guess_layout(input->line_samples, &file->layout, error))) {
        return false;
    }
    const uint32_t rate_hz = tbc_rate_hz(&file->layout);
    if (file->rate_hz != 0 && fabs((double)file->rate_hz / rate_hz - 1) > usual_rate_error) {
        return io_fail(error, "this .tbc has a rate of %u, not %u; try leaving the rate out",
                       rate_hz, file->rate_hz);
    }
    file->rate_hz = rate_hz;
    input->files[CHROMA].layout = file->layout;
    input->is_525 = sync_is_525(file->layout.line_samples, rate_hz);
    return true;
}

static bool prepare_loop(samples_input *input, io_error *error) {
    sample_file *file = &input->files[LUMA];
    const sample_file *chroma = &input->files[CHROMA];
    if (!file->buffer.seekable || (chroma->buffer.stream && !chroma->buffer.seekable)) {
        return io_fail(error, "only a file with samples in it can be looped, and a pipe cannot");
    }
    uint64_t total = sample_file_count(file);
    if (chroma->buffer.stream && sample_file_count(chroma) < total) {
        total = sample_file_count(chroma);
    }
    if (file->format == SAMPLE_TBC) {
        total -= total % tbc_frame_samples(&file->layout);
    } else if (input->line_samples != 0) {
        total = loop_length(sample_file_read, file, total, input->line_samples, input->is_525);
    }
    file->loop_samples = input->files[CHROMA].loop_samples = total;
    return total != 0 || io_fail(error, "it holds less than a %s, which is too little to loop",
                                 file->format == SAMPLE_TBC ? "frame" : "field");
}

/* Chroma has the luma's format unless its own content or ending says otherwise. */
static bool open_chroma(samples_input *input, const samples_request *request, FILE *stream,
                        sample_format format, io_error *error) {
    const sample_file *luma = &input->files[LUMA];
    sample_file *chroma = &input->files[CHROMA];
    const char *path = request->chroma_path ? request->chroma_path : "chroma";
    const sample_format named = sample_format_of(request->path);
    if (format == SAMPLE_FORMAT_COUNT && named != SAMPLE_S16 && named < SAMPLE_WAV &&
        sample_format_of(path) == SAMPLE_S16) {
        format = named;
    }
    if (!sample_file_open(chroma, stream, path, format, request->rate_hz, NULL, error)) {
        return io_fail_in(error, "its chroma, %s", chroma->name);
    }
    chroma->full_scale = luma->format == SAMPLE_F32 ? luma->full_scale : chroma->full_scale;
    return (chroma->format == SAMPLE_TBC) == (luma->format == SAMPLE_TBC) ||
           io_fail(error, "its chroma, %s, must be a .tbc if the luma is, and only then",
                   chroma->name);
}

static bool prepare(samples_input *input, const samples_request *request,
                    FILE *const streams[STREAMS], FILE *metadata, io_error *error) {
    sample_file *file = &input->files[LUMA];
    sample_format format = SAMPLE_FORMAT_COUNT;
    if (!choose_format(request, &format, error) ||
        !sample_file_open(file, streams[LUMA], request->path, format, request->rate_hz,
                          input->notes, error) ||
        (streams[CHROMA] && !open_chroma(input, request, streams[CHROMA], format, error)) ||
        !(file->format == SAMPLE_TBC ? prepare_tbc(input, metadata, error)
                                     : prepare_raw(input, error))) {
        return false;
    }
    input->rate_hz = rate_change_init(&input->change, file->rate_hz);
    return !request->loops || prepare_loop(input, error);
}

static samples_input *open_input(const samples_request *request, FILE *const streams[STREAMS],
                                 FILE *metadata, io_error *error) {
    samples_input *input = io_alloc(1, sizeof *input);
    input->notes = request->notes;
    const bool ready = prepare(input, request, streams, metadata, error);
    if (!ready) {
        io_error_prefix(error, "%s", io_input_name(request->path));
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
    input->owned[LUMA] = luma;
    input->owned[CHROMA] = chroma;
    return input;
}

void samples_close(samples_input *input) {
    if (!input) {
        return;
    }
    for (size_t i = 0; i < STREAMS; i++) {
        sample_file_close(&input->files[i]);
        io_input_close(input->owned[i]);
    }
    free(input);
}

void samples_attach(samples_input *input, ll_signal *signal) {
    input->ended = false;
    signal->path = LL_SIGNAL_SAMPLED;
    signal->standard = input->is_525 ? LL_NTSC : LL_PAL;
    signal->s_video = input->files[CHROMA].buffer.stream;
    signal->sample_rate_hz = input->rate_hz;
    signal->bandwidth_hz = input->change.up != 1 ? input->files[LUMA].rate_hz / 2 : 0;
    signal->samples = read_samples;
    signal->samples_user = input;
}

uint64_t samples_clocks(const samples_input *input) {
    const sample_file *file = &input->files[LUMA];
    const uint64_t samples = file->loop_samples != 0 ? 0 : sample_file_count(file);
    return samples / file->rate_hz * LL_CLOCK_HZ +
           samples % file->rate_hz * LL_CLOCK_HZ / file->rate_hz;
}

bool samples_ended(const samples_input *input) {
    return input->ended;
}

bool samples_ok(const samples_input *input, io_error *error) {
    for (size_t i = 0; i < STREAMS; i++) {
        const int failure = input->files[i].buffer.failure;
        if (failure == ESPIPE) {
            return io_fail(error, "%s: cannot go back in a pipe; save the samples to a file first",
                           input->files[i].name);
        }
        if (failure != 0) {
            errno = failure;
            return io_fail_errno(error, input->files[i].name);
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
    value *= index >= 4 || (index == 0 && value <= 100) ? 1e6 : index >= 2 ? 1e3 : 1;
    if (!(value >= SAMPLES_RATE_MIN_HZ && value <= SAMPLES_RATE_MAX_HZ)) {
        return io_fail(error, "a rate of %s is outside 8 to 100 MHz", text);
    }
    *rate_hz = (uint32_t)lround(value);
    return true;
}
