/* Tells a decoder that is still finding lock from a damaged stream. It must come first in the
 * capture, and look as lock-in does: while a chip seeks vertical sync, its fields end 24 lines
 * early. A change of standard counts too. */
#ifndef ENGINE_INSPECT_LOCK_IN_H
#define ENGINE_INSPECT_LOCK_IN_H

#include <linelock/stream.h>

enum { LOCK_IN_FIELDS_MAX = 24 };

/* Starts as zeros. */
typedef struct lock_in {
    unsigned odd_fields, seeking_fields, sound_fields;
    unsigned frame_lines; /* of the last field */
    bool last_was_odd, has_changed_standard;
    bool has_run;     /* of odd fields, or of pulled lines */
    bool has_settled; /* a sound field has followed the odd ones */
    bool is_settling; /* where the capture ends */
    uint64_t end_offset;
} lock_in;

/* Gives whether all that came before this field may be lock-in. */
bool lock_in_add(lock_in *self, const ll_stream_field *field, bool opened_floating);
/* Where lock-in ends: 0 if there was none, and UINT64_MAX if the capture ends first. */
uint64_t lock_in_end(const lock_in *self, bool opened_floating, uint64_t field_count);

#endif
