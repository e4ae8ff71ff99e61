#include "frontend/formats/vbi/writer.h"

#include "frontend/formats/vbi/captions.h"
#include "frontend/formats/vbi/time_code.h"

enum {
    ROW_PAIRS_MAX = 64,
    ROW_NULLS_MAX = 4, /* a longer pause ends the row */
};

vbi_writer vbi_writer_start(vbi_file_kind kind, FILE *stream) {
    if (kind == VBI_FILE_SCC) {
        fputs("Scenarist_SCC V1.0\n", stream);
    }
    return (vbi_writer){.kind = kind, .stream = stream};
}

void vbi_writer_finish(vbi_writer *writer) {
    if (writer->row_pairs > 0) {
        fputc('\n', writer->stream);
        writer->row_pairs = 0;
    }
}

static void add_caption(vbi_writer *writer, const uint8_t pair[2], uint64_t frame,
                        unsigned frame_lines) {
    if (writer->row_pairs >= ROW_PAIRS_MAX || frame > writer->next_frame + ROW_NULLS_MAX) {
        vbi_writer_finish(writer);
    }
    if (writer->row_pairs == 0) {
        const vbi_time_base *base = &writer->time_base;
        const ll_time_code code =
            vbi_time_code_at(base->first_frame + frame, frame_lines, base->drop_frame);
        char text[VBI_TIME_CODE_TEXT];
        vbi_time_code_write(&code, text);
        fprintf(writer->stream, "\n%s\t", text);
    } else {
        for (; writer->next_frame < frame; writer->next_frame++, writer->row_pairs++) {
            fputs(" 8080", writer->stream);
        }
        fputc(' ', writer->stream);
    }
    fprintf(writer->stream, "%02x%02x", pair[0], pair[1]);
    writer->row_pairs++;
    writer->next_frame = frame + 1;
    writer->packets++;
}

void vbi_writer_add(vbi_writer *writer, const ll_vbi_line *data, uint64_t frame, unsigned line,
                    unsigned frame_lines) {
    if (writer->kind == VBI_FILE_T42) {
        if (data->service == LL_SERVICE_TELETEXT_B &&
            data->count == ll_service_bytes(LL_SERVICE_TELETEXT_B, 625)) {
            fwrite(data->data, 1, data->count, writer->stream);
            writer->packets++;
        }
    } else if (data->service == LL_SERVICE_CC && data->count == 2 && line <= frame_lines / 2 &&
               (data->data[0] != VBI_CAPTION_NULL || data->data[1] != VBI_CAPTION_NULL)) {
        add_caption(writer, data->data, frame, frame_lines);
    }
}
