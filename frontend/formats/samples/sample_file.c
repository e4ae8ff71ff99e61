#include "frontend/formats/samples/sample_file.h"

#include "frontend/base/memory.h"
#include "frontend/formats/samples/samples.h"
#include "frontend/formats/samples/scope_csv.h"
#include "frontend/formats/samples/sync_search.h"
#include "frontend/formats/samples/wav.h"
#include "frontend/platform/input.h"

#include <math.h>

static bool shows_video(read_buffer *buffer, sample_format format, uint32_t rate_hz) {
    double line_samples = 0;
    return sync_search(buffer, format, rate_hz, &line_samples, &(io_error){""}) &&
           line_samples != 0;
}

static bool open_wav(sample_file *file, const io_notes *notes, io_error *error) {
    uint32_t stated_hz = 0;
    if (!wav_open(&file->buffer, &file->format, &stated_hz, error)) {
        return false;
    }
    if (file->rate_hz != 0) {
        return true;
    }
    /* Audio tools refuse rates of megahertz, so captures often state theirs in kHz. */
    const bool may_be_khz =
        stated_hz >= SAMPLES_RATE_MIN_HZ / 1000 && stated_hz <= SAMPLES_RATE_MAX_HZ / 1000;
    if (may_be_khz && shows_video(&file->buffer, file->format, 1000 * stated_hz)) {
        io_say(notes, "%s: its rate of %u is taken to be in kHz, which fits its lines", file->name,
               stated_hz);
        stated_hz *= 1000;
    }
    file->rate_hz = stated_hz;
    return true;
}

static bool use_channel(sample_file *file, const scope_table *table, size_t channel, unsigned run,
                        io_error *error) {
    FILE *converted = scope_channel(table, channel, run, error);
    if (converted) {
        io_input_close(file->converted);
        read_buffer_close(&file->buffer);
        read_buffer_open(&file->buffer, converted);
        file->converted = converted;
    }
    return converted;
}

/* Of several channels it takes the first with line syncs. A fast scope's samples are averaged in
 * runs.
 */
static bool take_table(sample_file *file, const scope_table *table, const io_notes *notes,
                       io_error *error) {
    const double rate_hz = file->rate_hz != 0 ? file->rate_hz : table->rate_hz;
    if (rate_hz > 1e11) {
        return io_fail(error,
                       "its times give a rate of %g, which no oscilloscope has; give the rate",
                       rate_hz);
    }
    const unsigned run =
        rate_hz > SAMPLES_RATE_MAX_HZ ? (unsigned)ceil(rate_hz / SAMPLES_RATE_MAX_HZ) : 1;
    file->rate_hz = (uint32_t)lround(rate_hz / run);
    file->format = SAMPLE_S16;
    for (size_t channel = 0; channel < table->channels && table->channels > 1; channel++) {
        if (!use_channel(file, table, channel, run, error)) {
            return false;
        }
        if (shows_video(&file->buffer, file->format, file->rate_hz)) {
            io_say(notes,
                   "%s: channel %zu of %zu is the first with line syncs, and is the one read",
                   file->name, channel + 1, table->channels);
            return true;
        }
    }
    return use_channel(file, table, 0, run, error);
}

static bool open_table(sample_file *file, const io_notes *notes, io_error *error) {
    scope_table table;
    const bool good =
        scope_read(&file->buffer, &table, error) && take_table(file, &table, notes, error);
    scope_close(&table);
    return good;
}

static sample_format recognise(read_buffer *buffer, const char *path) {
    if (wav_recognise(buffer)) {
        return SAMPLE_WAV;
    }
    const sample_format named = sample_format_of(path);
    if (named == SAMPLE_S16 || named == SAMPLE_WAV) {
        return scope_recognise(buffer) ? SAMPLE_CSV : SAMPLE_S16;
    }
    return named;
}

bool sample_file_open(sample_file *file, FILE *stream, const char *path, sample_format format,
                      uint32_t rate_hz, const io_notes *notes, io_error *error) {
    *file = (sample_file){.name = io_copy_text(io_input_name(path)), .rate_hz = rate_hz};
    read_buffer_open(&file->buffer, stream);
    file->format = format != SAMPLE_FORMAT_COUNT ? format : recognise(&file->buffer, path);
    if ((file->format == SAMPLE_WAV && !open_wav(file, notes, error)) ||
        (file->format == SAMPLE_CSV && !open_table(file, notes, error))) {
        return false;
    }
    if (file->format == SAMPLE_F32) {
        const uint8_t *bytes = NULL;
        const size_t size = read_buffer_at(&file->buffer, 0, READ_BUFFER_SPAN_BYTES, &bytes);
        file->full_scale = sample_full_scale(bytes, size / sample_bytes(SAMPLE_F32));
    }
    return true;
}

void sample_file_close(sample_file *file) {
    read_buffer_close(&file->buffer);
    io_input_close(file->converted);
    free(file->name);
}

static uint64_t lesser(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

size_t sample_file_read(void *user, uint64_t first, size_t count, int16_t *samples) {
    sample_file *file = user;
    const size_t size = sample_bytes(file->format);
    const uint64_t loop_samples = file->loop_samples != 0 ? file->loop_samples : UINT64_MAX;
    size_t done = 0;
    while (done < count) {
        const uint64_t sample = (first + done) % loop_samples;
        uint64_t run = UINT64_MAX;
        const uint64_t stored =
            file->format == SAMPLE_TBC ? tbc_locate(&file->layout, sample, &run) : sample;
        const size_t wanted = (size_t)lesser(lesser(count - done, READ_BUFFER_SPAN_BYTES / size),
                                             lesser(run, loop_samples - sample));
        const uint8_t *bytes = NULL;
        const size_t got =
            read_buffer_at(&file->buffer, stored * size, wanted * size, &bytes) / size;
        sample_convert(file->format, file->full_scale, bytes, got, samples + done);
        done += got;
        if (got < wanted) {
            break;
        }
    }
    return done;
}

uint64_t sample_file_count(const sample_file *file) {
    const uint64_t stored = read_buffer_size(&file->buffer) / sample_bytes(file->format);
    return file->format == SAMPLE_TBC ? tbc_signal_samples(&file->layout, stored) : stored;
}
