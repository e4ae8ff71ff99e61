/* An input's `vbi` entries, as the data that its signal sends. docs/vbi.md has the keys. */
#ifndef FORMATS_VBI_SOURCE_H
#define FORMATS_VBI_SOURCE_H

#include "frontend/base/error.h"
#include "frontend/formats/vbi/time_code.h"

#include <cjson/cJSON.h>
#include <linelock/signal.h>

typedef struct vbi_source vbi_source;

/* Reads a list of entries, or one, with the files that they name in `folder`. The JSON need not
 * outlive the call. On failure the message gives the cause, and `*fault` the value or key at fault,
 * whose place the caller adds. */
vbi_source *vbi_source_read(const cJSON *entries, ll_standard standard, const char *folder,
                            const cJSON **fault, io_error *error);
void vbi_source_free(vbi_source *source); /* takes NULL */

/* Sets the signal's `vbi` and `vbi_user`. A source never changes, so any number of signals may
 * share it; it must outlive them. */
void vbi_source_attach(vbi_source *source, ll_signal *signal);

/* The frames after which its longest file, text or sequence has been sent once; at least 1. */
uint64_t vbi_source_frames(const vbi_source *source);

/* The labels of the .scc file in field 1; all zero if there is none, or for NULL. */
vbi_time_base vbi_source_time_base(const vbi_source *source);

/* Whether an entry of the list names that service, or a file that holds it. */
bool vbi_entries_send(const cJSON *entries, ll_service service);

/* The entry that a flag's text stands for, which the caller deletes: a .t42 or .scc file,
 * SERVICE[@LINES]=VALUE with hex, a file or plain words for a value, or an entry in JSON. */
cJSON *vbi_entry_from_flag(const char *text, io_error *error);

#endif
