/* How samples are stored. All formats are little-endian. */
#ifndef FORMATS_SAMPLES_FORMAT_H
#define FORMATS_SAMPLES_FORMAT_H

#include <stddef.h>
#include <stdint.h>

/* In the order of samples_format_names. */
typedef enum sample_format {
    SAMPLE_S16,
    SAMPLE_U8,
    SAMPLE_U16,
    SAMPLE_F32,
    SAMPLE_TBC, /* u16, in fields */
    SAMPLE_S8,
    SAMPLE_S32,
    SAMPLE_S24,
    SAMPLE_WAV, /* these two only hold another */
    SAMPLE_CSV,
    SAMPLE_FORMAT_COUNT,
} sample_format;

/* By a file's ending; SAMPLE_S16 if that names none. */
sample_format sample_format_of(const char *path);

size_t sample_bytes(sample_format format);

/* To signed 16 bits. `full_scale` is the float that becomes 32768. */
void sample_convert(sample_format format, float full_scale, const uint8_t *bytes, size_t count,
                    int16_t *samples);

/* From signed 16 bits, with 1 as the full scale of floats. */
void sample_store(sample_format format, const int16_t *samples, size_t count, uint8_t *bytes);

/* A full scale that suits these floats: 1, unless they are greater. */
float sample_full_scale(const uint8_t *bytes, size_t count);

#endif
