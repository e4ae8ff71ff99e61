/* The report for people. */
#include "frontend/base/printable.h"
#include "frontend/base/words.h"
#include "frontend/engine/inspect/findings.h"
#include "frontend/formats/capture/syncs.h"

#include <inttypes.h>

#define TITLE "%-10s"
#define INDENT "          "

static void print_standard(const lane_findings *lane, FILE *stream) {
    fprintf(stream, TITLE, "Standard");
    const uint32_t line_bytes = findings_line_bytes(lane);
    const unsigned progressive = findings_progressive_lines(lane);
    if (findings_frame_lines(lane) == 0) {
        fprintf(stream, line_bytes ? "none; %" PRIu32 " bytes a line\n" : "too short to tell\n",
                line_bytes);
        return;
    }
    if (progressive > 0) {
        fprintf(stream, "progressive (%s), %u lines at %.2f Hz, %" PRIu32 " bytes a line\n",
                lane->frame_lines == 525 ? "240p" : "288p", progressive,
                (double)LL_CLOCK_HZ / lane->line_bytes / progressive, line_bytes);
        return;
    }
    fprintf(stream, "%u lines at %s Hz, %" PRIu32 " bytes a line", lane->frame_lines,
            lane->frame_lines == 525 ? "59.94" : "50", line_bytes);
    if (lane->revision != 0) {
        fprintf(stream, ", V as in BT.656-%u", lane->revision);
    }
    fputc('\n', stream);
}

static void print_extent(const lane_findings *lane, FILE *stream) {
    const feed_facts *facts = feed_facts_of(lane->all->source);
    fprintf(stream, TITLE "%" PRIu64 " line%s from offset %" PRIu64, "Lines", lane->lines,
            io_plural(lane->lines), lane->first_offset);
    if (facts->leading_zeros > 3) {
        fprintf(stream, "; the first %" PRIu64 " bytes are 00h, as from a floating port",
                facts->leading_zeros);
    }
    if (lane->end_of_codes + 2 * (uint64_t)lane->line_bytes < facts->bytes &&
        !repair_moves_bytes(&facts->diagnosed.how)) {
        fprintf(stream, "; no codes after offset %" PRIu64, lane->end_of_codes);
    }
    fputc('\n', stream);
}

static void print_field(const ll_stream_field *field, FILE *stream) {
    char lengths[32] = "-";
    if (field->longest_line > 0) {
        snprintf(lengths, sizeof lengths,
                 field->shortest_line == field->longest_line ? "%" PRIu32 : "%" PRIu32 "-%" PRIu32,
                 field->shortest_line, field->longest_line);
    }
    fprintf(stream, "  %5u  %5u  %6u  %6u  %10s  %s\n", field->place.field, field->lines,
            field->active_lines, field->pixels, lengths,
            field->whole ? findings_content_name(field->content) : "cut");
}

static void print_fields(const lane_findings *lane, bool lists_each, FILE *stream) {
    static const char columns[] = "  field  lines  active  pixels  line bytes  content\n";
    fprintf(stream, TITLE "%" PRIu64 " whole", "Fields", lane->whole_fields);
    if (lane->field_count > lane->whole_fields) {
        fprintf(stream, ", %" PRIu64 " cut by the start or the end",
                lane->field_count - lane->whole_fields);
    }
    fputc('\n', stream);
    if (lists_each || lane->whole_fields == 0) {
        fprintf(stream, INDENT "%10s%s", "offset", columns);
        for (size_t i = 0; i < lane->fields.count; i++) {
            fprintf(stream, INDENT "%10" PRIu64, lane->fields.items[i].place.offset);
            print_field(&lane->fields.items[i], stream);
        }
        return;
    }
    fprintf(stream, INDENT "count%s", columns);
    for (size_t i = 0; i < lane->shape_count; i++) {
        fprintf(stream, INDENT "%5" PRIu64, lane->shapes[i].count);
        print_field(&lane->shapes[i].field, stream);
    }
    if (lane->other_shapes > 0) {
        fprintf(stream, INDENT "%5" PRIu64 "  others; --fields lists each\n", lane->other_shapes);
    }
}

static void print_sequence(const lane_findings *lane, FILE *stream) {
    ll_content sequence[LL_SEQUENCE_MAX];
    const size_t length = findings_sequence(lane, sequence);
    if (length > 1) {
        fprintf(stream, TITLE, "Sequence");
        for (size_t i = 0; i < length; i++) {
            fprintf(stream, "%s%s", findings_content_name(sequence[i]),
                    i + 1 < length ? ", " : "\n");
        }
    }
}

static void print_quirks(const lane_findings *lane, FILE *stream) {
    const char *title = "Quirks";
    for (unsigned bit = 0; bit < QUIRK_COUNT; bit++) {
        if ((lane->audit.shown.quirks & lane->all->quirks) >> bit & 1) {
            fprintf(stream, TITLE "%s: %s\n", title, ll_quirk_name((ll_quirk)(1U << bit)),
                    lane->audit.shown.first[bit].text);
            title = "";
        }
    }
}

static void print_syncs(const sync_facts *syncs, FILE *stream) {
    const char *title = "Syncs";
    for (sync_pin pin = 0; syncs && pin < SYNC_PINS; pin++) {
        const sync_pulses *pulses = &syncs->pins[pin];
        if (!pulses->is_present) {
            continue;
        }
        fprintf(stream, TITLE "%s: %" PRIu64 " pulse%s", title, pulses->name.text, pulses->count,
                io_plural(pulses->count));
        const double unit = pin == SYNC_VSYNC ? syncs->line_bytes : 1;
        if (pulses->width > 0) {
            fprintf(stream, ", %s for %g %s", pulses->is_active_low ? "low" : "high",
                    (double)pulses->width / unit, pin == SYNC_VSYNC ? "lines" : "bytes");
        }
        if (pulses->period > 0) {
            fprintf(stream, " in every %g", (double)pulses->period / unit);
        }
        if (pin == SYNC_AVID && syncs->active_lines > 0) {
            fprintf(stream, ", on %u lines of a field", syncs->active_lines);
        }
        fputc('\n', stream);
        title = "";
    }
}

static void print_place(ll_stream_place place, FILE *stream) {
    fprintf(stream, INDENT "offset %" PRIu64, place.offset);
    if (place.field != 0) {
        fprintf(stream, ", field %u", place.field);
    }
    if (place.line != 0) {
        fprintf(stream, ", line %u", place.line);
    }
    fputs(": ", stream);
}

static void print_packet_list(const lane_findings *lane, FILE *stream) {
    for (size_t i = 0; i < lane->packets.count; i++) {
        const found_packet *packet = &lane->packets.items[i];
        const bool is_sliced = packet->service != LL_SERVICE_NONE;
        print_place(packet->place, stream);
        fprintf(stream, "DID %02Xh, %s", packet->did,
                is_sliced ? ll_service_name(packet->service) : ll_packet_kind_name(packet->kind));
        if (is_sliced) {
            fprintf(stream, " from line %u: %s", packet->source_line,
                    findings_packet_words(packet).text);
        }
        fprintf(stream, "%s%s\n", packet->error_flag ? " (error flag)" : "",
                packet->intact ? "" : " (damaged)");
    }
}

static void print_packets(const lane_findings *lane, FILE *stream) {
    if (lane->packet_count == 0) {
        fprintf(stream, TITLE "none\n", "Packets");
        return;
    }
    fprintf(stream, TITLE "%" PRIu64, "Packets", lane->packet_count);
    for (size_t i = 0; i < DIALECTS_MAX && lane->dialects[i]; i++) {
        fprintf(stream, "%s %s", i == 0 ? ", in the dialect of the" : " and the",
                ll_dialect_name(lane->dialects[i]));
    }
    char *services = vbi_digest_text(lane->digest, INDENT);
    fprintf(stream, "\n%s", services);
    free(services);
    for (ll_packet_kind kind = LL_PACKET_SAMPLES; kind <= LL_PACKET_UNKNOWN; kind++) {
        const uint64_t count = lane->packet_kinds[kind];
        const char *joint = ", with DID";
        if (count == 0) {
            continue;
        }
        fprintf(stream, INDENT "%s: %" PRIu64 " packet%s", ll_packet_kind_name(kind), count,
                io_plural(count));
        for (unsigned did = 0; kind == LL_PACKET_MARKER && did < IO_COUNT(lane->marker_dids);
             did++) {
            if (lane->marker_dids[did] > 0) {
                fprintf(stream, "%s %02Xh", joint, did);
                joint = ",";
            }
        }
        fputc('\n', stream);
    }
}

static void print_faults(const findings *found, size_t shown, FILE *stream) {
    if (found->before_lock > 0) {
        fprintf(stream,
                TITLE "lines and fields are irregular up to offset %" PRIu64
                      ", as before lock;\n" INDENT "--strict counts that as %" PRIu64 " fault%s\n",
                "Lock-in", found->lanes[0].settled_offset, found->before_lock,
                io_plural(found->before_lock));
    }
    if (found->fault_count == 0) {
        fprintf(stream, TITLE "none\n", "Faults");
        return;
    }
    fprintf(stream, TITLE "%" PRIu64, "Faults", found->fault_count);
    const char *joint = ": ";
    for (size_t i = 0; i < found->totals.count && found->fault_count > 1; i++) {
        const fault_total *total = &found->totals.items[i];
        if (total->count > 0) {
            fprintf(stream, "%s%" PRIu64 " %s", joint, total->count, total->id);
            joint = ", ";
        }
    }
    fputc('\n', stream);
    uint64_t printed = 0;
    for (size_t i = 0; i < found->faults.count && printed < shown; i++) {
        const found_fault *fault = &found->faults.items[i];
        if (!fault->before_lock) {
            print_place(fault->place, stream);
            fprintf(stream, "%s [%s]\n", fault->text, fault->id);
            printed++;
        }
    }
    if (printed < found->fault_count) {
        fprintf(stream, INDENT "and %" PRIu64 " more; --limit shows them\n",
                found->fault_count - printed);
    }
}

void report_text(const findings *found, const report_options *options, FILE *stream) {
    const feed_facts *facts = feed_facts_of(found->source);
    const capture *source = feed_capture(found->source);
    char *name = io_make_one_line(io_copy_text(capture_name(source)));
    char *reading = io_make_one_line(io_copy_text(capture_text(source)));
    fprintf(stream, TITLE "%s: %" PRIu64 " bytes, %s%s\n", "Capture", name, facts->bytes, reading,
            facts->lanes == 2 ? ", two streams interleaved at 54 MHz" : "");
    free(name);
    free(reading);
    print_syncs(capture_facts_of(source).syncs, stream);
    for (const lane_findings *lane = found->lanes; lane < found->lanes + facts->lanes; lane++) {
        if (facts->lanes == 2) {
            fprintf(stream, "\nThe %s stream\n", lane->index == 0 ? "unscaled" : "scaled");
        }
        if (lane->lines == 0) {
            continue;
        }
        print_standard(lane, stream);
        print_extent(lane, stream);
        print_fields(lane, options->lists_fields, stream);
        print_sequence(lane, stream);
        print_quirks(lane, stream);
        print_packets(lane, stream);
        if (options->lists_packets) {
            print_packet_list(lane, stream);
        }
    }
    fputs(facts->lanes == 2 ? "\n" : "", stream);
    print_faults(found, options->faults_shown, stream);
    verdict judged = verdict_of(found);
    fprintf(stream, TITLE "%s\n", "Verdict", judged.text.data);
    verdict_free(&judged);
}
