/* The header of a WAV file: RIFF or RF64, with one channel of integers or floats. */
#ifndef FORMATS_SAMPLES_WAV_H
#define FORMATS_SAMPLES_WAV_H

#include "frontend/base/error.h"
#include "frontend/formats/samples/format.h"
#include "frontend/formats/samples/read_buffer.h"

enum { WAV_HEADER_BYTES = 44 };

/* For s16 samples that go on to the end of the file. */
void wav_make_header(uint8_t header[WAV_HEADER_BYTES], uint32_t rate_hz);

bool wav_recognise(read_buffer *buffer);

/* Narrows the buffer to the samples. */
bool wav_open(read_buffer *buffer, sample_format *format, uint32_t *rate_hz, io_error *error);

#endif
