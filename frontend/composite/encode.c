/* linelock encode: a signal as a file of samples. */
#include "frontend/composite/format.h"
#include "frontend/composite/samples.h"
#include "frontend/input/source.h"
#include "frontend/io/memory.h"
#include "frontend/io/output.h"
#include "frontend/io/progress.h"
#include "frontend/run/flags.h"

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
} encoding;

static bool write_frame(encoding *job, uint64_t frame, io_error *error) {
    if (ll_encode(&job->signal, frame * job->frame_samples, job->frame_samples, job->samples[LUMA],
                  job->samples[CHROMA]) != LL_OK) {
        return io_fail(error, "this signal cannot be encoded");
    }
    for (size_t i = 0; i < STREAMS && job->outputs[i] != NULL; i++) {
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
    io_progress progress = io_progress_start("frames", frames);
    bool good = true;
    for (uint64_t frame = 0;
         good && (frames != 0 ? frame < frames : !source_ended(job->source, frame)); frame++) {
        io_progress_update(&progress, frame);
        good = write_frame(job, frame, error);
    }
    io_progress_clear(&progress);
    return good && source_ok(job->source, error);
}

static bool write_files(encoding *job, uint64_t frames, io_error *error) {
    job->frame_samples = (size_t)ll_standard_lines(job->signal.standard) *
                         ll_standard_line_clocks(job->signal.standard);
    job->bytes = io_alloc(job->frame_samples, sample_bytes(SAMPLE_F32));
    bool good = true;
    for (size_t i = 0; good && i < STREAMS && job->paths[i] != NULL; i++) {
        job->samples[i] = io_alloc(job->frame_samples, sizeof(int16_t));
        good = sample_format_of(job->paths[i]) != SAMPLE_TBC
                   ? (job->outputs[i] = io_output_open(job->paths[i], error)) != NULL
                   : io_fail(error, "%s: a .tbc can be read but not written", job->paths[i]);
    }
    good = good && write_frames(job, frames, error);
    for (size_t i = 0; i < STREAMS; i++) {
        if (good && job->outputs[i] != NULL) {
            good = io_output_finish(job->outputs[i], error);
        } else {
            io_output_discard(job->outputs[i]);
        }
        free(job->samples[i]);
    }
    free(job->bytes);
    return good;
}

static int encode(const cli_arguments *arguments) {
    encoding job = {
        .paths = {cli_text(arguments, "output", NULL), cli_text(arguments, "chroma-output", NULL)}};
    if (job.paths[LUMA] == NULL) {
        return cli_usage_error(arguments, "give a file with -o, or - for standard output");
    }
    io_error error;
    vec_file *file = flags_to_vector(arguments, SESSION_LIVE, NULL, &error);
    job.source = file != NULL ? source_open(vec_at(file, 0)->input, &error) : NULL;
    bool good = job.source != NULL;
    if (good) {
        job.signal = source_signal(job.source, 0, 1);
        job.signal.s_video = job.paths[CHROMA] != NULL;
        /* A pattern or a still picture has no length of its own. */
        const bool is_film = job.signal.picture != NULL && !source_ended(job.source, 1);
        good = write_files(
            &job, (uint64_t)cli_number(arguments, "frames", is_film ? 0 : USUAL_FRAMES), &error);
    }
    source_close(job.source);
    vec_free(file);
    return good ? STATUS_OK : io_report(&error);
}

static const cli_option signal_options[] = {
    {"standard", 's', CLI_CHOICE, "NAME", "the standard", .choices = cli_standard_names},
    {"picture", 'p', CLI_PATH, "PICTURE", "a picture, a film or a pattern, as for run"},
    {"colour", 0, CLI_TEXT, "Y,CB,CR", "a flat colour"},
    {"vbi", 0, CLI_PATH, "DATA", "VBI data, as for run", .repeats = true},
    {"monochrome", .help = "leave out burst and chroma"},
    {"noise-mv", 0, CLI_NUMBER, "N", "add noise of this RMS level", .max = 1000},
    {"jitter-clocks", 0, CLI_NUMBER, "N", "let lines wander this far, as from tape", .max = 64},
    {"seed", 0, CLI_NUMBER, "N", "vary the noise and the wander", .max = UINT32_MAX},
    {0},
};

static const cli_option file_options[] = {
    {"output", 'o', CLI_PATH, "FILE",
     "write the samples here, or - for standard output; the endings .u8, .s8, .u16, .s32 and .f32 "
     "choose a format other than s16"},
    {"chroma-output", 0, CLI_PATH, "FILE", "make S-video, with its chroma in this file"},
    {"frames", 'f', CLI_NUMBER, "N", "how many: by default the film, or 10", .min = 1,
     .max = 2000000},
    {0},
};

const cli_command encode_command = {
    .name = "encode",
    .summary = "write a picture as sampled composite video",
    .description = "Writes what a chip is sent with --encoded: 27 million samples a second, with "
                   "blanking at zero and a volt at full scale.",
    .groups = {{"Signal", signal_options}, {"Files", file_options}},
    .examples = {{"encode -s secam -o bars.s16", "Make ten frames of SECAM colour bars."},
                 {"encode --noise-mv 40 --jitter-clocks 16 -o tape.u8",
                  "Make a poor tape, in bytes."}},
    .run = encode,
};
