/* A vector's input with its files open: something that can be plugged in. */
#ifndef ENGINE_INPUT_SOURCE_H
#define ENGINE_INPUT_SOURCE_H

#include "frontend/engine/vector/vector.h"
#include "frontend/formats/vbi/time_code.h"

typedef struct input_source input_source;

/* The input must outlast the source. Errors say where the input was written. */
input_source *source_open(const vec_input *input, const io_notes *notes, io_error *error);
void source_close(input_source *source); /* takes NULL */

/* The signal for one channel of one chip, by its index. */
ll_signal source_signal(input_source *source, unsigned chip, unsigned channel);

/* Whether its samples, or else its film, or else one pass of its VBI data, are over when the signal
 * is at that frame. */
bool source_ended(input_source *source, uint64_t frame);
/* How long they last; 0 if that is not known. */
uint64_t source_clocks(const input_source *source);

/* The labels of its .scc file; all zero if it has none, or for NULL. */
vbi_time_base source_time_base(const input_source *source);

/* Fails if reading has failed. Cheap. */
bool source_ok(const input_source *source, io_error *error);

/* Whether the input reads a pipe, which can be opened only once. */
bool input_reads_pipe(const vec_input *input);

/* The input as JSON that means the same in any folder. NULL gives null. The caller deletes it. */
cJSON *input_to_json(const vec_input *input);
/* The same for a whole `input` step. */
cJSON *input_step_to_json(const vec_step *step);

/* "pal bars", "ntsc film.y4m", "no signal". The caller frees it. */
char *input_text(const vec_input *input);

#endif
