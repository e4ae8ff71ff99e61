/* SMPTE time codes, as text and as frame counts. A second has 30 frames on 525 lines, else 25. */
#ifndef FORMATS_VBI_TIME_CODE_H
#define FORMATS_VBI_TIME_CODE_H

#include "frontend/base/error.h"

#include <linelock/vbi.h>

enum { VBI_TIME_CODE_TEXT = 16 };

/* How a signal's frames are labelled. All zero counts from 00:00:00:00. */
typedef struct vbi_time_base {
    uint64_t first_frame; /* of the day, at the signal's frame 0 */
    bool drop_frame;
} vbi_time_base;

static inline unsigned vbi_frames_a_second(unsigned frame_lines) {
    return frame_lines == 525 ? 30 : 25;
}

/* "01:02:03:04" at the start of `text`; ';', '.' or ',' before the frames means drop-frame. Gives
 * what follows it, or NULL. */
const char *vbi_time_code_read(const char *text, ll_time_code *code, io_error *error);
void vbi_time_code_write(const ll_time_code *code, char text[VBI_TIME_CODE_TEXT]);

/* Frames since 00:00:00:00, and back; the count starts again after 24 hours. */
uint64_t vbi_time_code_frames(const ll_time_code *code, unsigned frame_lines);
ll_time_code vbi_time_code_at(uint64_t frames, unsigned frame_lines, bool drop_frame);

#endif
