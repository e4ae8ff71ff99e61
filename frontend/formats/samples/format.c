#include "frontend/formats/samples/format.h"

#include "frontend/base/words.h"
#include "frontend/formats/samples/samples.h"
#include "frontend/platform/path.h"

#include <math.h>
#include <string.h>

const char *const samples_format_names[] = {"s16", "u8",  "u16", "f32", "tbc", "s8",
                                            "s32", "s24", "wav", "csv", NULL};

sample_format sample_format_of(const char *path) {
    const char *ending = io_path_ending(path);
    const int index = io_find_word(ending + (*ending == '.'), samples_format_names);
    return index < 0 ? SAMPLE_S16 : (sample_format)index;
}

size_t sample_bytes(sample_format format) {
    static const uint8_t bytes[SAMPLE_FORMAT_COUNT] = {2, 1, 2, 4, 2, 1, 4, 3, 2, 2};
    return bytes[format];
}

static float float_at(const uint8_t *bytes) {
    const uint32_t bits =
        bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return isfinite(value) ? value : 0;
}

static void convert_words(const uint8_t *restrict bytes, size_t stride, unsigned flip, size_t count,
                          int16_t *restrict samples) {
    for (size_t i = 0; i < count; i++) {
        samples[i] = (int16_t)((bytes[stride * i] | (unsigned)bytes[stride * i + 1] << 8) ^ flip);
    }
}

static void convert_bytes(const uint8_t *restrict bytes, unsigned flip, size_t count,
                          int16_t *restrict samples) {
    for (size_t i = 0; i < count; i++) {
        samples[i] = (int16_t)((bytes[i] ^ flip) << 8);
    }
}

static void convert_floats(const uint8_t *bytes, float full_scale, size_t count, int16_t *samples) {
    const float gain = 32768 / full_scale;
    for (size_t i = 0; i < count; i++) {
        const float value = float_at(bytes + 4 * i) * gain;
        samples[i] = (int16_t)(value < INT16_MIN   ? INT16_MIN
                               : value > INT16_MAX ? INT16_MAX
                                                   : value);
    }
}

void sample_convert(sample_format format, float full_scale, const uint8_t *bytes, size_t count,
                    int16_t *samples) {
    const bool is_little_endian = *(const uint8_t *)&(uint16_t){1} == 1;
    if (format == SAMPLE_S16 && is_little_endian) {
        memcpy(samples, bytes, count * sizeof *samples);
        return;
    }
    switch (format) {
    case SAMPLE_U8:
    case SAMPLE_S8:
        convert_bytes(bytes, format == SAMPLE_U8 ? 0x80 : 0, count, samples);
        break;
    case SAMPLE_F32:
        convert_floats(bytes, full_scale, count, samples);
        break;
    case SAMPLE_S24:
        convert_words(bytes + 1, 3, 0, count, samples);
        break;
    case SAMPLE_S32:
        convert_words(bytes + 2, 4, 0, count, samples);
        break;
    default:
        convert_words(bytes, 2, format == SAMPLE_S16 ? 0 : 0x8000, count, samples);
        break;
    }
}

void sample_store(sample_format format, const int16_t *samples, size_t count, uint8_t *bytes) {
    const size_t size = sample_bytes(format);
    const uint32_t flip = format == SAMPLE_U8 || format == SAMPLE_U16 ? UINT32_C(1) << 31 : 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = ((uint32_t)samples[i] << 16 ^ flip) >> (32 - 8 * size);
        if (format == SAMPLE_F32) {
            const float value = (float)samples[i] / 32768;
            memcpy(&bits, &value, sizeof bits);
        }
        for (size_t j = 0; j < size; j++) {
            *bytes++ = (uint8_t)(bits >> 8 * j);
        }
    }
}

float sample_full_scale(const uint8_t *bytes, size_t count) {
    float peak = 0;
    for (size_t i = 0; i < count; i++) {
        peak = fmaxf(peak, fabsf(float_at(bytes + 4 * i)));
    }
    /* Leave room for brighter pictures than the first. */
    return peak <= 1 ? 1 : fminf(peak, 1e30F) * 2;
}
