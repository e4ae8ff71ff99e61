/* The judgement of a capture as a whole, and its one line. */
#include "frontend/base/words.h"
#include "frontend/engine/inspect/findings.h"
#include "frontend/formats/capture/syncs.h"

#include <inttypes.h>

enum { CODE_BYTES = 4, FULL_WIDTH_BYTES = 2 * LL_ACTIVE_PIXELS, DIALECT_BITS = 64 };

static const ll_stream_place start = {0};

static bool holds_to_standard(const findings *found) {
    return found->options.dialect == ll_dialect_standard();
}

/* ---- The capture ---- */

static void judge_bytes(findings *found) {
    const feed_facts *facts = feed_facts_of(found->source);
    const diagnosis *diagnosed = &facts->diagnosed;
    io_error text;
    if (found->lanes[0].lines + found->lanes[1].lines == 0) {
        found->is_foreign = !feed_explain(found->source, text.message, sizeof text.message);
        findings_add_fault(found, NULL, diagnosed->loses_bits ? "wiring" : "no-timing-codes", start,
                           text.message);
    } else if (diagnosed->skipped_codes >= 2 && !*diagnosed->cause) {
        io_error_set(&text, "%zu codes before the first valid one end in bytes that are no XY",
                     diagnosed->skipped_codes);
        findings_add_fault(found, NULL, ll_stream_fault_id(LL_STREAM_BAD_CODE), start,
                           text.message);
    } else if (*diagnosed->cause) {
        io_error_set(&text, "%s%s", diagnosed->cause,
                     repair_moves_bytes(&diagnosed->how) ? ". Offsets count the repaired stream"
                                                         : "");
        findings_add_fault(found, NULL, "wiring", start, text.message);
    }
}

static void judge_pins(findings *found) {
    const capture_facts facts = capture_facts_of(feed_capture(found->source));
    io_error text;
    if (facts.other_edge_is_better && found->fault_count > 0) {
        findings_add_fault(
            found, NULL, "wiring", start,
            "the data changes at this edge of the clock; the other edge gives whole blanking");
    }
    if (facts.unknown_bytes > 0) {
        io_error_set(&text,
                     "a data wire is x, in %" PRIu64 " byte%s from here on; they read as 00h",
                     facts.unknown_bytes, io_plural(facts.unknown_bytes));
        findings_add_fault(found, NULL, "unknown-level", (ll_stream_place){facts.first_unknown},
                           text.message);
    }
    for (uint64_t i = 0; facts.syncs && i < facts.syncs->fault_count; i++) {
        const sync_fault *fault = &facts.syncs->faults[i < SYNC_FAULTS_MAX ? i : 0];
        if (fault->offset < found->lanes[0].settled_offset && i < SYNC_FAULTS_MAX) {
            continue;
        }
        findings_add_fault(found, NULL, "sync-timing", (ll_stream_place){fault->offset},
                           i < SYNC_FAULTS_MAX ? fault->text : NULL);
    }
    if (facts.syncs && holds_to_standard(found)) {
        findings_add_fault(found, NULL, "no-timing-codes", start,
                           "the capture has sync pins in place of SAV and EAV");
    }
}

/* ---- Each stream ---- */

/* Bytes between a floating port and the first code, in which a code was due. */
static uint64_t unjudged_lead(const lane_findings *lane) {
    const feed_facts *facts = feed_facts_of(lane->all->source);
    if (lane->first_offset <= facts->leading_alike || *facts->diagnosed.cause) {
        return 0;
    }
    const uint64_t lead = lane->first_offset - facts->leading_alike;
    const bool is_plain =
        !(lane->audit.shown.quirks & (LL_QUIRK_OTHER_WIDTHS | LL_QUIRK_VARYING_LINES)) &&
        lane->frame_lines;
    const uint64_t due = !is_plain              ? 2ULL * lane->line_bytes
                         : lane->opens_with_sav ? lane->line_bytes - FULL_WIDTH_BYTES - CODE_BYTES
                                                : FULL_WIDTH_BYTES + CODE_BYTES;
    return lead >= due * facts->stride && due > 0 && !lane->audit.has_discrete_syncs ? lead : 0;
}

/* A driver may turn the codes on long after the port, but not within a few lines. */
static void judge_lead(findings *found, const lane_findings *lane) {
    enum { LINES_MAX = 4 };
    const ll_dialect *dialect = found->options.dialect;
    const uint64_t lead = unjudged_lead(lane);
    const bool is_soon = lead < (uint64_t)LINES_MAX * lane->line_bytes;
    if (lead > 0 && dialect && found->fault_count == 0 &&
        (holds_to_standard(found) ||
         (is_soon && !(ll_dialect_quirks(dialect) & LL_QUIRK_CODELESS_LINES)))) {
        io_error text;
        io_error_set(&text, "the first %" PRIu64 " bytes of video have no timing code", lead);
        findings_add_fault(found, lane, ll_stream_fault_id(LL_STREAM_MISSING_CODE),
                           (ll_stream_place){lane->first_offset - lead}, text.message);
    }
}

static void add_quirk_faults(findings *found, const lane_findings *lane, unsigned quirks,
                             const char *reason) {
    for (unsigned bit = 0; bit < QUIRK_COUNT; bit++) {
        const sighting *first = &lane->audit.shown.first[bit];
        if ((lane->audit.shown.quirks & quirks) >> bit & 1) {
            io_error text;
            io_error_set(&text, "%s; %s", first->text, reason);
            findings_add_fault(found, lane, audit_fault_id((ll_quirk)(1U << bit)), first->place,
                               text.message);
        }
    }
}

/* One chip has to be able to send all the quirks, the packets, and both streams if there are two.
 */
static void judge_quirks(findings *found) {
    const ll_dialect *chosen = found->options.dialect;
    const stream_audit *first = &found->lanes[0].audit, *second = &found->lanes[1].audit;
    const unsigned quirks = first->shown.quirks | second->shown.quirks;
    unsigned unexcused = quirks & ~ll_dialect_quirks(chosen);
    for (size_t i = 0; i < DIALECT_BITS && ll_dialect_at(i); i++) {
        const ll_dialect *dialect = ll_dialect_at(i);
        const bool sends_packets = !((first->silent_senders | second->silent_senders) >> i & 1);
        if (chosen ? dialect == chosen
                   : sends_packets && (quirks & ~ll_dialect_quirks(dialect)) == 0) {
            found->senders |= UINT64_C(1) << i;
            unexcused &= ~ll_dialect_quirks(dialect);
        }
    }
    found->quirks = quirks & ~unexcused;
    const char *reason = holds_to_standard(found) ? "that is not BT.656"
                         : chosen                 ? "this chip does not send that"
                                  : "no one chip sends that with the rest of this stream";
    add_quirk_faults(found, &found->lanes[0], unexcused, reason);
    add_quirk_faults(found, &found->lanes[1], unexcused, reason);
}

void findings_judge(findings *found) {
    const unsigned lanes = feed_facts_of(found->source)->lanes;
    for (lane_findings *lane = found->lanes; lane < found->lanes + lanes; lane++) {
        if (lane->settling.is_settling && lane->settled_offset > 0) {
            audit_forget(&lane->audit);
        }
        audit_finish(&lane->audit, lanes == 2 && lane->index == 0);
        judge_lead(found, lane);
        if (lane->audit.floats > 0 && found->options.strict) {
            findings_add_fault(found, lane, ll_stream_fault_id(LL_STREAM_MISSING_CODE),
                               lane->audit.first_float,
                               "the timing codes stop here, and the port is all 00h");
        }
    }
    judge_quirks(found);
    judge_bytes(found);
    judge_pins(found);
}

/* ---- Facts for the reports ---- */

unsigned findings_progressive_lines(const lane_findings *lane) {
    enum { LINES_OFF_MAX = 3 };
    uint64_t alike = 0;
    unsigned lines = 0;
    for (size_t i = 0; i < lane->shape_count; i++) {
        uint64_t count = 0;
        for (size_t k = 0; k < lane->shape_count; k++) {
            count += lane->shapes[k].field.lines == lane->shapes[i].field.lines
                         ? lane->shapes[k].count
                         : 0;
        }
        lines = count > alike ? lane->shapes[i].field.lines : lines;
        alike = count > alike ? count : alike;
    }
    const unsigned half = lane->frame_lines / 2U;
    const bool is_field = lines + LINES_OFF_MAX >= half && lines <= half + LINES_OFF_MAX;
    return is_field && alike >= 2 && 4 * alike > 3 * lane->whole_fields ? lines : 0;
}

uint32_t findings_line_bytes(const lane_findings *lane) {
    const repair *how = &feed_facts_of(lane->all->source)->diagnosed.how;
    return how->kind == REPAIR_BLANKING
               ? how->count + CODE_BYTES * (unsigned)__builtin_popcount(how->mask)
               : lane->line_bytes;
}

/* Blanking that was put back says nothing of the raster. */
unsigned findings_frame_lines(const lane_findings *lane) {
    const bool lacks_blanking =
        feed_facts_of(lane->all->source)->diagnosed.how.kind == REPAIR_BLANKING;
    return lacks_blanking && lane->whole_fields == 0 ? 0 : lane->frame_lines;
}

/* ---- The verdict ---- */

static void add_phrase(phrase_list *list, char *phrase) {
    *IO_PUSH(list) = phrase;
}

static void list_chips(const findings *found, verdict *self) {
    for (size_t i = 0; found->quirks && flag_chip_names(i); i++) {
        for (size_t k = 0; k < DIALECT_BITS && ll_dialect_at(k); k++) {
            if ((found->senders >> k & 1) &&
                ll_dialect_at(k) == ll_dialect_find(flag_chip_names(i))) {
                add_phrase(&self->chips, io_copy_text(flag_chip_names(i)));
            }
        }
    }
}

static void list_excused(const findings *found, verdict *self) {
    const lane_findings *lane = found->lanes;
    for (unsigned bit = 1; ll_quirk_name((ll_quirk)bit); bit <<= 1) {
        if (found->quirks & bit) {
            add_phrase(&self->excused, io_copy_text(ll_quirk_name((ll_quirk)bit)));
        }
    }
    if (found->before_lock > 0) {
        add_phrase(&self->excused,
                   lane->settling.is_settling
                       ? io_copy_text("lock-in, which lasts to the end")
                       : io_format("lock-in up to offset %" PRIu64, lane->settled_offset));
    }
    if (lane->audit.floats > 0 && !found->options.strict) {
        add_phrase(&self->excused, io_format("a port that floats from offset %" PRIu64,
                                             lane->audit.first_float.offset));
    }
}

static void list_not_judged(const findings *found, verdict *self) {
    const lane_findings *lane = found->lanes;
    const sync_facts *syncs = capture_facts_of(feed_capture(found->source)).syncs;
    const uint64_t unknown =
        lane[0].packet_kinds[LL_PACKET_UNKNOWN] + lane[1].packet_kinds[LL_PACKET_UNKNOWN];
    if (lane->lines == 0) {
        return;
    }
    if (unjudged_lead(lane) > 0) {
        add_phrase(&self->not_judged,
                   io_format("%" PRIu64 " bytes before the first code", unjudged_lead(lane)));
    }
    if (lane->line_bytes == 0) {
        add_phrase(&self->not_judged, io_copy_text("the length of lines (too short)"));
    }
    if (syncs && !syncs->marks_fields) {
        add_phrase(&self->not_judged, io_copy_text("fields (no pin marks one)"));
    } else if (syncs) {
        add_phrase(&self->not_judged, io_copy_text("which lines VSYNC belongs on"));
    } else if (lane->whole_fields < 2) {
        add_phrase(&self->not_judged,
                   io_format("%s (no whole %s)",
                             lane->whole_fields
                                 ? "the order of fields"
                                 : "fields, and wires that its few codes leave alike",
                             lane->whole_fields ? "frame" : "field"));
    }
    if (unknown > 0) {
        add_phrase(&self->not_judged, io_format("the contents of %" PRIu64 " unknown packet%s",
                                                unknown, io_plural(unknown)));
    }
    add_phrase(&self->not_judged,
               io_copy_text(lane->audit.picture_lines > 0 ? "what the picture shows"
                                                          : "the picture (none in it)"));
}

static void print_list(io_buffer *text, const char *title, const phrase_list *list,
                       const char *joint, const char *last_joint) {
    for (size_t i = 0; i < list->count; i++) {
        io_buffer_print(text, "%s%s",
                        i == 0                 ? title
                        : i + 1 == list->count ? last_joint
                                               : joint,
                        list->items[i]);
    }
}

verdict verdict_of(const findings *found) {
    verdict self = {NULL};
    list_chips(found, &self);
    list_excused(found, &self);
    list_not_judged(found, &self);
    const bool has_pins = capture_facts_of(feed_capture(found->source)).syncs;
    self.result = found->fault_count > 0 ? "faulty" : self.excused.count > 0 ? "excused" : "sound";
    if (found->fault_count > 0) {
        io_buffer_print(&self.text, "faulty: %" PRIu64 " fault%s", found->fault_count,
                        io_plural(found->fault_count));
        io_buffer_print(&self.text, "%s",
                        findings_progressive_lines(found->lanes)
                            ? ", and BT.656 has no progressive video"
                            : "");
    } else if (found->quirks) {
        io_buffer_print(&self.text, "not standard BT.656");
        print_list(&self.text, ", but it can come from the ", &self.chips, ", ", " or ");
    } else {
        io_buffer_print(&self.text, "%s",
                        has_pins                 ? "sound video with discrete syncs, not BT.656"
                        : self.excused.count > 0 ? "sound BT.656 in part"
                                                 : "sound BT.656");
    }
    print_list(&self.text, ". Excused: ", &self.excused, "; ", "; ");
    print_list(&self.text, ". Not judged: ", &self.not_judged, "; ", "; ");
    io_buffer_print(&self.text, ".");
    return self;
}

static void free_phrases(phrase_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free(list->items);
}

void verdict_free(verdict *self) {
    free_phrases(&self->chips);
    free_phrases(&self->excused);
    free_phrases(&self->not_judged);
    io_buffer_free(&self->text);
}
