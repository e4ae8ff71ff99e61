/* Closed captions (CTA-608): a pair of bytes a frame, from text or an .scc file, and back to text.
 */
#ifndef FORMATS_VBI_CAPTIONS_H
#define FORMATS_VBI_CAPTIONS_H

#include "frontend/base/memory.h"
#include "frontend/base/text.h"
#include "frontend/formats/vbi/time_code.h"

#include <linelock/vbi.h>

enum { VBI_CAPTION_NULL = 0x80 };

typedef struct vbi_cue {
    uint32_t frame;
    uint8_t pair[2];
} vbi_cue;

/* All zero is empty; free `cues.items`. */
typedef struct vbi_captions {
    IO_ARRAY(vbi_cue) cues;  /* in rising frames */
    uint32_t frames;         /* after which they start again */
    vbi_time_base time_base; /* of an .scc */
} vbi_captions;

/* Sends a pair in the next free frame, which is `frames`. */
void vbi_captions_send(vbi_captions *captions, uint8_t first, uint8_t second);

/* Adds a pop-on caption, which then stays for two seconds. */
bool vbi_captions_add_text(vbi_captions *captions, const char *text, bool second_field,
                           io_error *error);

/* The pair for a frame: nulls if it has no cue. */
void vbi_captions_at(const vbi_captions *captions, uint64_t frame, uint8_t pair[2]);

typedef struct vbi_scc_timing {
    unsigned frame_lines;
    bool untimed;              /* each row follows the last at once */
    const ll_time_code *start; /* of frame 0, or NULL to choose one */
} vbi_scc_timing;

bool vbi_scc_read(io_text *text, const vbi_scc_timing *timing, vbi_captions *captions,
                  io_error *error);

typedef struct vbi_caption_meaning {
    char letters[8];    /* UTF-8; may be empty */
    bool replaces_last; /* the letter takes the place of the one before it */
    bool is_control;    /* such pairs are sent twice */
    char command[40];   /* if there are no letters */
} vbi_caption_meaning;

vbi_caption_meaning vbi_caption_decode(const uint8_t pair[2]);

#endif
