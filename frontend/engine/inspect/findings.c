#include "frontend/engine/inspect/findings.h"

#include "frontend/platform/progress.h"

#include <string.h>

/* ---- Lines and packets ---- */

static void note_dialect(lane_findings *lane, const ll_dialect *dialect) {
    for (size_t i = 0; i < DIALECTS_MAX; i++) {
        if (!lane->dialects[i] || lane->dialects[i] == dialect) {
            lane->dialects[i] = dialect;
            return;
        }
    }
}

static unsigned stride_of(const findings *found) {
    return feed_facts_of(found->source)->stride;
}

static void note_packet(lane_findings *lane, const ll_stream_line *line, const ll_packet *packet) {
    const findings_options *options = &lane->all->options;
    lane->packet_count++;
    lane->packet_kinds[packet->kind]++;
    if (packet->intact) {
        note_dialect(lane, packet->dialect);
        lane->marker_dids[packet->did] += packet->kind == LL_PACKET_MARKER;
    }
    if (packet->kind == LL_PACKET_SLICED && packet->data.service != LL_SERVICE_NONE) {
        vbi_digest_add(lane->digest, &packet->data, packet->source_line,
                       packet->error_flag || !packet->intact);
    }
    if (!options->lists_packets || lane->packets.count >= options->limit) {
        return;
    }
    found_packet *kept = IO_PUSH(&lane->packets);
    *kept = (found_packet){
        .place = line->place,
        .dialect = packet->dialect,
        .kind = packet->kind,
        .service = packet->data.service,
        .length = packet->length,
        .source_line = packet->source_line,
        .did = packet->did,
        .count = (uint8_t)packet->data.count,
        .matches = packet->matches,
        .intact = packet->intact,
        .error_flag = packet->error_flag,
    };
    kept->place.offset += (uint64_t)packet->start * stride_of(lane->all);
    memcpy(kept->data, packet->data.data, sizeof kept->data);
}

static void extract(const lane_findings *lane, const ll_stream_line *line) {
    const findings_options *options = &lane->all->options;
    const bool has_two = feed_facts_of(lane->all->source)->lanes == 2;
    if (has_two && lane->index != (options->stream == OUTPUT_SCALED)) {
        return;
    }
    ll_stream_line own = *line;
    if (lane->index == 1 && own.content == LL_CONTENT_PICTURE) {
        own.content = LL_CONTENT_SCALED;
    }
    for (size_t i = 0; i < options->output_count; i++) {
        output_add_line(options->outputs[i], &own);
    }
}

static void on_line(void *user, const ll_stream_line *line) {
    lane_findings *lane = user;
    if (lane->lines++ == 0) {
        lane->first_offset = line->place.offset;
        lane->opens_with_sav = line->eav.state == LL_CODE_ABSENT;
        lane->audit.has_discrete_syncs = capture_facts_of(feed_capture(lane->all->source)).syncs;
    }
    audit_line(&lane->audit, line);
    if (line->sav.state != LL_CODE_ABSENT || !line->whole) {
        lane->end_of_codes = line->place.offset + (uint64_t)line->length * stride_of(lane->all);
    }
    lane->frame_lines = line->frame_lines;
    lane->line_bytes = line->nominal_length;
    for (size_t i = 0; i < line->packet_count; i++) {
        note_packet(lane, line, line->packets[i]);
    }
    if (lane->all->options.output_count > 0) {
        extract(lane, line);
    }
}

/* ---- Fields ---- */

static bool is_alike(const ll_stream_field *a, const ll_stream_field *b) {
    return a->place.field == b->place.field && a->lines == b->lines &&
           a->active_lines == b->active_lines && a->pixels == b->pixels &&
           a->content == b->content && a->frame_lines == b->frame_lines;
}

static void note_shape(lane_findings *lane, const ll_stream_field *field) {
    field_shape *shape = lane->shapes;
    while (shape < lane->shapes + lane->shape_count && !is_alike(&shape->field, field)) {
        shape++;
    }
    if (shape == lane->shapes + SHAPES_MAX) {
        lane->other_shapes++;
    } else if (shape->count++ == 0) {
        shape->field = *field;
        lane->shape_count++;
    } else {
        if (field->shortest_line < shape->field.shortest_line) {
            shape->field.shortest_line = field->shortest_line;
        }
        if (field->longest_line > shape->field.longest_line) {
            shape->field.longest_line = field->longest_line;
        }
    }
}

static bool opens_floating(const lane_findings *lane) {
    enum { FLOATING_BYTES_MIN = 16 };
    return feed_facts_of(lane->all->source)->leading_zeros >= FLOATING_BYTES_MIN;
}

static void on_field(void *user, const ll_stream_field *field) {
    lane_findings *lane = user;
    lane->field_count++;
    if (lock_in_add(&lane->settling, field, opens_floating(lane))) {
        audit_forget(&lane->audit);
    }
    audit_field(&lane->audit, field);
    if (lane->fields.count < lane->all->options.limit) {
        *IO_PUSH(&lane->fields) = *field;
    }
    if (field->revision != 0 || (field->whole && field->frame_lines != 525)) {
        lane->revision = field->revision;
    }
    if (field->whole) {
        lane->recent[lane->whole_fields++ % SEQUENCE_FIELDS] = field->content;
        note_shape(lane, field);
    }
}

/* ---- Faults ---- */

static fault_total *total_of(findings *found, const char *id) {
    for (size_t i = 0; i < found->totals.count; i++) {
        if (strcmp(found->totals.items[i].id, id) == 0) {
            return &found->totals.items[i];
        }
    }
    fault_total *added = IO_PUSH(&found->totals);
    added->id = id;
    return added;
}

static bool lock_in_may_cause(const char *id) {
    return strcmp(id, ll_stream_fault_id(LL_STREAM_LINE_LENGTH)) == 0 ||
           strcmp(id, ll_stream_fault_id(LL_STREAM_FIELD_LENGTH)) == 0 ||
           strcmp(id, ll_stream_fault_id(LL_STREAM_FLAG_ORDER)) == 0;
}

void findings_add_fault(findings *found, const lane_findings *lane, const char *id,
                        ll_stream_place place, const char *text) {
    found->fault_count++;
    total_of(found, id)->count++;
    /* Those that may yet be put down to lock-in are always kept, and do not use up the list. */
    const bool is_early = lane && place.field_index <= LOCK_IN_FIELDS_MAX && lock_in_may_cause(id);
    found->early_faults += is_early;
    if (text &&
        (is_early || !lane || found->fault_count - found->early_faults <= found->options.limit)) {
        *IO_PUSH(&found->faults) = (found_fault){
            .id = id,
            .place = place,
            .lane = lane ? lane->index : 0,
            .is_early = is_early,
            .order = lane ? found->fault_count : 0,
            .text = io_copy_text(text),
        };
    }
}

static void on_audit_fault(void *user, const char *id, ll_stream_place place, const char *text) {
    const lane_findings *lane = user;
    findings_add_fault(lane->all, lane, id, place, text);
}

/* Between discrete syncs, blanking may hold any value, and no code is due before the first pulse.
 */
static void on_fault(void *user, const ll_stream_fault *fault) {
    lane_findings *lane = user;
    const bool needs_codes = fault->kind == LL_STREAM_RESERVED_BYTE ||
                             (fault->kind == LL_STREAM_MISSING_CODE && lane->lines == 0);
    if (!needs_codes || !capture_facts_of(feed_capture(lane->all->source)).syncs) {
        audit_fault(&lane->audit, fault);
        on_audit_fault(lane, ll_stream_fault_id(fault->kind), fault->place, fault->text);
    }
}

static int by_offset(const void *left, const void *right) {
    const found_fault *a = left;
    const found_fault *b = right;
    if (a->place.offset != b->place.offset) {
        return a->place.offset < b->place.offset ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

static void conclude(findings *found) {
    enum { CODE_BYTES = 4 };
    const feed_facts *facts = feed_facts_of(found->source);
    for (lane_findings *lane = found->lanes; lane < found->lanes + facts->lanes; lane++) {
        const uint64_t end =
            found->options.strict
                ? 0
                : lock_in_end(&lane->settling, opens_floating(lane), lane->field_count);
        lane->settled_offset = end == UINT64_MAX ? facts->bytes
                               : end > 0         ? end + CODE_BYTES * (uint64_t)facts->stride
                                                 : 0;
    }
    findings_judge(found);
    for (size_t i = 0; i < found->faults.count; i++) {
        found_fault *fault = &found->faults.items[i];
        if (fault->is_early && fault->place.offset < found->lanes[fault->lane].settled_offset) {
            fault->before_lock = true;
            found->before_lock++;
            found->fault_count--;
            total_of(found, fault->id)->count--;
        }
    }
    if (found->faults.count > 0) {
        qsort(found->faults.items, found->faults.count, sizeof(found_fault), by_offset);
    }
}

/* ---- The whole ---- */

findings *findings_new(capture *source, const findings_options *options) {
    findings *found = io_alloc(1, sizeof *found);
    ll_reader_options readers[FEED_LANES_MAX];
    found->options = *options;
    for (unsigned i = 0; i < FEED_LANES_MAX; i++) {
        found->lanes[i] = (lane_findings){.all = found,
                                          .index = i,
                                          .digest = vbi_digest_new(),
                                          .audit = {on_audit_fault, &found->lanes[i]}};
        readers[i] = (ll_reader_options){.dialect = options->dialect,
                                         .on_line = on_line,
                                         .on_field = on_field,
                                         .on_fault = on_fault,
                                         .user = &found->lanes[i]};
    }
    found->source = feed_new(source, readers);
    return found;
}

void findings_free(findings *found) {
    if (!found) {
        return;
    }
    for (size_t i = 0; i < FEED_LANES_MAX; i++) {
        free(found->lanes[i].fields.items);
        free(found->lanes[i].packets.items);
        vbi_digest_free(found->lanes[i].digest);
    }
    for (size_t i = 0; i < found->faults.count; i++) {
        free(found->faults.items[i].text);
    }
    free(found->faults.items);
    free(found->totals.items);
    feed_free(found->source);
    free(found);
}

bool findings_gather(findings *found, io_error *error) {
    enum { MEGABYTE = 1000000 };
    const feed_facts *facts = feed_facts_of(found->source);
    io_progress progress = io_progress_on(found->options.progress, "MB",
                                          capture_size(feed_capture(found->source)) / MEGABYTE);
    bool is_ok = true;
    while (is_ok && !facts->ended) {
        is_ok = feed_step(found->source, error);
        for (size_t i = 0; is_ok && i < found->options.output_count; i++) {
            is_ok = output_ok(found->options.outputs[i], error);
        }
        io_progress_update(&progress, facts->bytes / MEGABYTE);
    }
    io_progress_clear(&progress);
    if (is_ok) {
        conclude(found);
    }
    return is_ok;
}

size_t findings_sequence(const lane_findings *lane, ll_content sequence[LL_SEQUENCE_MAX]) {
    const uint64_t last = lane->whole_fields - 1;
    const size_t known =
        lane->whole_fields < SEQUENCE_FIELDS ? (size_t)lane->whole_fields : SEQUENCE_FIELDS;
    size_t best = 0;
    size_t best_reach = 0;
    for (size_t length = 1; length <= LL_SEQUENCE_MAX && length < known; length++) {
        size_t reach = length; /* how far back the pattern holds */
        while (reach < known && lane->recent[(last - reach) % SEQUENCE_FIELDS] ==
                                    lane->recent[(last - reach + length) % SEQUENCE_FIELDS]) {
            reach++;
        }
        if ((reach >= 2 * length || (reach == known && best_reach < known / 2)) &&
            reach > best_reach) {
            best = length;
            best_reach = reach;
        }
    }
    size_t first = 0;
    while (first < best &&
           lane->recent[(last + 1 - best + first) % SEQUENCE_FIELDS] != LL_CONTENT_PICTURE) {
        first++;
    }
    for (size_t i = 0; i < best; i++) {
        sequence[i] = lane->recent[(last + 1 - best + (first + i) % best) % SEQUENCE_FIELDS];
    }
    return best;
}

const char *findings_content_name(ll_content content) {
    return content == LL_CONTENT_NONE ? "null"
                                      : (content == LL_CONTENT_SCALED ? "scaled" : "unscaled");
}

vbi_words findings_packet_words(const found_packet *packet) {
    ll_vbi_line data = {.size = sizeof data, .service = packet->service, .count = packet->count};
    memcpy(data.data, packet->data, sizeof data.data);
    return packet->service == LL_SERVICE_NONE ? (vbi_words){""} : vbi_describe(&data);
}
