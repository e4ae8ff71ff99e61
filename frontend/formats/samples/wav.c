#include "frontend/formats/samples/wav.h"

#include <string.h>

enum {
    FILE_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
    FORMAT_BYTES = 16,
    EXTENSIBLE_BYTES = 26, /* up to the end of the code of its true format */
    CHUNKS_MAX = 64,
};

enum { CODE_PCM = 1, CODE_FLOAT = 3, CODE_EXTENSIBLE = 0xFFFE };

static uint32_t little_endian(const uint8_t *bytes, size_t count) {
    uint32_t value = 0;
    while (count-- > 0) {
        value = value << 8 | bytes[count];
    }
    return value;
}

void wav_make_header(uint8_t header[WAV_HEADER_BYTES], uint32_t rate_hz) {
    enum { RATE_AT = 24, BYTE_RATE_AT = 28 };
    static const uint8_t unsized[WAV_HEADER_BYTES + 1] =
        "RIFF\377\377\377\377WAVEfmt "
        "\20\0\0\0\1\0\1\0\0\0\0\0\0\0\0\0\2\0\20\0data\377\377\377\377";
    memcpy(header, unsized, WAV_HEADER_BYTES);
    for (size_t i = 0; i < 4; i++) {
        header[RATE_AT + i] = (uint8_t)(rate_hz >> 8 * i);
        header[BYTE_RATE_AT + i] = (uint8_t)(2 * rate_hz >> 8 * i);
    }
}

bool wav_recognise(read_buffer *buffer) {
    const uint8_t *bytes = NULL;
    return read_buffer_at(buffer, 0, FILE_HEADER_BYTES, &bytes) == FILE_HEADER_BYTES &&
           (memcmp(bytes, "RIFF", 4) == 0 || memcmp(bytes, "RF64", 4) == 0) &&
           memcmp(bytes + 8, "WAVE", 4) == 0;
}

static bool read_format(const uint8_t *bytes, size_t count, sample_format *format,
                        uint32_t *rate_hz, io_error *error) {
    if (count < FORMAT_BYTES) {
        return io_fail(error, "the WAV header's \"fmt\" chunk is cut short");
    }
    uint32_t code = little_endian(bytes, 2);
    if (code == CODE_EXTENSIBLE && count == EXTENSIBLE_BYTES) {
        code = little_endian(bytes + 24, 2);
    }
    const uint32_t channels = little_endian(bytes + 2, 2);
    const uint32_t bits = (little_endian(bytes + 14, 2) + 7) / 8 * 8;
    if (channels != 1) {
        return io_fail(error,
                       "this WAV file has %u channels; take out the one with the video, as "
                       "`sox in.wav out.wav remix 1` does",
                       channels);
    }
    if (code == CODE_FLOAT ? bits != 32 : code != CODE_PCM || bits == 0 || bits > 32) {
        return io_fail(error,
                       "this WAV file has format %u with %u bits; only PCM and 32-bit floats "
                       "are read",
                       code, bits);
    }
    static const sample_format integers[] = {SAMPLE_U8, SAMPLE_S16, SAMPLE_S24, SAMPLE_S32};
    *format = code == CODE_FLOAT ? SAMPLE_F32 : integers[bits / 8 - 1];
    *rate_hz = little_endian(bytes + 4, 4);
    return true;
}

bool wav_open(read_buffer *buffer, sample_format *format, uint32_t *rate_hz, io_error *error) {
    if (!wav_recognise(buffer)) {
        return io_fail(error, "this is not a WAV file: it does not begin with RIFF and WAVE");
    }
    bool has_format = false;
    uint64_t offset = FILE_HEADER_BYTES;
    for (int chunk = 0; chunk < CHUNKS_MAX; chunk++) {
        const uint8_t *bytes = NULL;
        const size_t got =
            read_buffer_at(buffer, offset, CHUNK_HEADER_BYTES + EXTENSIBLE_BYTES, &bytes);
        if (got < CHUNK_HEADER_BYTES) {
            break;
        }
        const uint32_t size = little_endian(bytes + 4, 4);
        const size_t body = got - CHUNK_HEADER_BYTES;
        offset += CHUNK_HEADER_BYTES;
        if (memcmp(bytes, "fmt ", 4) == 0) {
            if (!read_format(bytes + CHUNK_HEADER_BYTES, size < body ? size : body, format, rate_hz,
                             error)) {
                return false;
            }
            has_format = true;
        } else if (memcmp(bytes, "data", 4) == 0 && has_format) {
            /* Writers to a pipe, and RF64, cannot give the size here. */
            const bool is_known = size != 0 && size < 0x7FFF0000;
            read_buffer_narrow(buffer, offset, is_known ? size : UINT64_MAX);
            return true;
        }
        offset += (uint64_t)size + size % 2;
    }
    return io_fail(error, "this WAV file has no \"%s\" chunk", has_format ? "data" : "fmt");
}
