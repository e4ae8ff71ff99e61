/* Sliced data as files: teletext as .t42, captions as .scc. The caller checks the stream for write
 * errors. There is nothing to free. */
#ifndef FORMATS_VBI_WRITER_H
#define FORMATS_VBI_WRITER_H

#include "frontend/formats/vbi/time_code.h"

#include <linelock/vbi.h>
#include <stdio.h>

typedef enum vbi_file_kind { VBI_FILE_T42, VBI_FILE_SCC } vbi_file_kind;

typedef struct vbi_writer {
    vbi_file_kind kind;
    FILE *stream;
    vbi_time_base time_base; /* of an .scc; the caller may set it */
    uint64_t packets;        /* written so far */
    uint64_t next_frame;     /* in which the open row of an .scc goes on */
    unsigned row_pairs;
} vbi_writer;

vbi_writer vbi_writer_start(vbi_file_kind kind, FILE *stream);

/* Give it every packet, in order. A .t42 takes 625-line teletext B. An .scc takes the captions of
 * field 1 but for nulls, timed by `frame`, which counts from 0. `frame_lines` is 525 or 625. */
void vbi_writer_add(vbi_writer *writer, const ll_vbi_line *data, uint64_t frame, unsigned line,
                    unsigned frame_lines);

void vbi_writer_finish(vbi_writer *writer);

#endif
