#include "frontend/engine/encode/encode.h"

#include "frontend/base/memory.h"
#include "frontend/engine/flags/to_vector.h"
#include "frontend/engine/input/source.h"
#include "frontend/formats/samples/format.h"
#include "frontend/formats/samples/samples.h"
#include "frontend/formats/samples/wav.h"
#include "frontend/platform/output.h"
#include "frontend/platform/progress.h"

#include <linelock/composite.h>

enum { LUMA, CHROMA, STREAMS, USUAL_FRAMES = 10 };

typedef struct encoding {
    input_source *source;
    ll_signal signal;
    const char *paths[STREAMS];
    io_output *outputs[STREAMS];
    int16_t *samples[STREAMS]; /* a frame of each */
    uint8_t *bytes;
    size_t frame_samples;
    FILE *progress;
} encoding;

static bool write_frame(encoding *job, uint64_t frame, io_error *error) {
    if (ll_encode(&job->signal, frame * job->frame_samples, job->frame_samples, job->samples[LUMA],
                  job->samples[CHROMA]) != LL_OK) {
        return io_fail(error, "this signal cannot be encoded");
    }
    for (size_t i = 0; i < STREAMS && job->outputs[i]; i++) {
        const sample_format format = sample_format_of(job->paths[i]);
        sample_store(format, job->samples[i], job->frame_samples, job->bytes);
        if (!io_output_write(job->outputs[i], job->bytes, job->frame_samples * sample_bytes(format),
                             error)) {
            return false;
        }
    }
    return source_ok(job->source, error);
}

/* With 0 frames, to the end of the film. */
static bool write_frames(encoding *job, uint64_t frames, io_error *error) {
    io_progress progress = io_progress_on(job->progress, "frames", frames);
    bool good = true;
    for (uint64_t frame = 0;
         good && (frames != 0 ? frame < frames : !source_ended(job->source, frame)); frame++) {
        io_progress_update(&progress, frame);
        good = write_frame(job, frame, error);
    }
    io_progress_clear(&progress);
    return good && source_ok(job->source, error);
}

static bool open_output(encoding *job, size_t stream, io_error *error) {
    const char *path = job->paths[stream];
    const sample_format format = sample_format_of(path);
    if (format == SAMPLE_TBC || format == SAMPLE_CSV) {
        return io_fail(error, "%s: a .%s can be read but not written", path,
                       samples_format_names[format]);
    }
    uint8_t header[WAV_HEADER_BYTES];
    wav_make_header(header, LL_CLOCK_HZ);
    return (job->outputs[stream] = io_output_open(path, error)) &&
           (format != SAMPLE_WAV ||
            io_output_write(job->outputs[stream], header, sizeof header, error));
}

static bool write_files(encoding *job, uint64_t frames, io_error *error) {
    job->frame_samples = (size_t)ll_standard_lines(job->signal.standard) *
                         ll_standard_line_clocks(job->signal.standard);
    job->bytes = io_alloc(job->frame_samples, sample_bytes(SAMPLE_F32));
    bool good = true;
    for (size_t i = 0; good && i < STREAMS && job->paths[i]; i++) {
        job->samples[i] = io_alloc(job->frame_samples, sizeof(int16_t));
        good = open_output(job, i, error);
    }
    good = good && write_frames(job, frames, error);
    for (size_t i = 0; i < STREAMS; i++) {
        if (good && job->outputs[i]) {
            good = io_output_finish(job->outputs[i], error);
        } else {
            io_output_discard(job->outputs[i]);
        }
        free(job->samples[i]);
    }
    free(job->bytes);
    return good;
}

io_status encode_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    encoding job = {.progress = console->progress,
                    .paths = {flag_text(arguments, "output", NULL),
                              flag_text(arguments, "chroma-output", NULL)}};
    if (!job.paths[LUMA]) {
        return tool_misuse(arguments, error, "give a file with -o, or - for standard output");
    }
    vec_file *file = flags_to_vector(arguments, SESSION_LIVE, NULL, error);
    job.source = file ? source_open(vec_at(file, 0)->input, console->notes, error) : NULL;
    bool good = job.source;
    if (good) {
        job.signal = source_signal(job.source, 0, 1);
        job.signal.s_video = job.paths[CHROMA];
        /* A pattern or a still picture has no length of its own. */
        const bool is_film = job.signal.picture && !source_ended(job.source, 1);
        good = write_files(
            &job, (uint64_t)flag_number(arguments, "frames", is_film ? 0 : USUAL_FRAMES), error);
    }
    source_close(job.source);
    vec_free(file);
    return good ? STATUS_OK : STATUS_BAD_INPUT;
}

const flag_spec encode_signal_flags[] = {
    {"standard", 's', FLAG_CHOICE, "NAME", "the standard", .choices = flag_standard_names},
    {"picture", 'p', FLAG_PATH, "PICTURE", "a picture, a film or a pattern, as for run"},
    {"colour", 0, FLAG_TEXT, "Y,CB,CR", "a flat colour"},
    {"vbi", 0, FLAG_PATH, "DATA", "VBI data, as for run", .repeats = true},
    {"preset", 0, FLAG_CHOICE, "NAME", "a source that departs from the standard",
     .choices = flag_preset_names},
    {"monochrome", .help = "leave out burst and chroma"},
    {"noise-mv", 0, FLAG_NUMBER, "N", "add noise of this RMS level", .max = 1000},
    {"jitter-clocks", 0, FLAG_NUMBER, "N", "let lines wander this far, as from tape", .max = 64},
    {"seed", 0, FLAG_NUMBER, "N", "vary the noise and the wander", .max = UINT32_MAX},
    {0},
};

const flag_spec encode_file_flags[] = {
    {"output", 'o', FLAG_PATH, "FILE",
     "write the samples here, or - for standard output; the endings .u8, .s8, .u16, .s32, .f32 and "
     ".wav "
     "choose a format other than s16",
     .writes = true},
    {"chroma-output", 0, FLAG_PATH, "FILE", "make S-video, with its chroma in this file",
     .writes = true},
    {"frames", 'f', FLAG_NUMBER, "N", "how many: by default the film, or 10", .min = 1,
     .max = 2000000},
    {0},
};
