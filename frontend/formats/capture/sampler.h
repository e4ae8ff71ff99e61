/* Takes the port's bytes from a waveform, as a receiver's input register would. */
#ifndef FORMATS_CAPTURE_SAMPLER_H
#define FORMATS_CAPTURE_SAMPLER_H

#include "frontend/formats/capture/port.h"

typedef struct sampler sampler;

/* Borrows both. Release it with free(). */
sampler *sampler_new(waveform *wave, const port_choice *port);

/* Stores up to `capacity` bytes; fewer only at the end. `pins` may be NULL, or gets a bit for each
 * sync_pin beside each byte. */
bool sampler_read(sampler *self, uint8_t *bytes, uint8_t *pins, size_t capacity, size_t *count,
                  io_error *error);

/* How many bytes had a wire at x, and the offset of the first. They read 00h. Those before the
 * first known byte, and a few at the very end, are left out of the stream and do not count. */
uint64_t sampler_unknown_bytes(const sampler *self, uint64_t *first);

#endif
