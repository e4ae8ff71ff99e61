/* Teletext (.t42) and captions (.scc). */
#include "frontend/base/memory.h"
#include "frontend/formats/output/sink.h"
#include "frontend/formats/vbi/writer.h"

static void open_writer(output *out) {
    vbi_writer *writer = out->state = io_alloc(1, sizeof *writer);
    *writer = vbi_writer_start(out->kind == &sink_t42 ? VBI_FILE_T42 : VBI_FILE_SCC,
                               io_output_stream(out->file));
}

static void take_packet(output *out, const sliced_packet *packet) {
    vbi_writer *writer = out->state;
    if (out->kind == &sink_scc && out->request.time_base) {
        writer->time_base = out->request.time_base(out->request.user, out->request.channel);
    }
    vbi_writer_add(writer, packet->data, packet->frame, packet->line, packet->frame_lines);
}

static void finish(output *out, output_summary *summary) {
    vbi_writer *writer = out->state;
    vbi_writer_finish(writer);
    out->count = writer->packets;
    if (out->count == 0) {
        snprintf(summary->text, sizeof summary->text, "nothing: no %s sliced",
                 out->kind == &sink_t42 ? "625-line teletext was" : "captions were");
    }
}

const sink_kind sink_t42 = {"t42", "packets", .open = open_writer, .take_packet = take_packet,
                            .finish = finish};
const sink_kind sink_scc = {"scc", "packets", .open = open_writer, .take_packet = take_packet,
                            .finish = finish};
