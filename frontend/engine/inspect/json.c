/* The report for programs. docs/inspect.md has the keys. */
#include "frontend/base/json_writer.h"
#include "frontend/engine/inspect/findings.h"
#include "frontend/formats/capture/syncs.h"

static cJSON *field_json(const ll_stream_field *field) {
    cJSON *object = json_from_place(field->place);
    cJSON_AddBoolToObject(object, "whole", field->whole);
    cJSON_AddStringToObject(object, "content", findings_content_name(field->content));
    cJSON_AddNumberToObject(object, "lines", field->lines);
    cJSON_AddNumberToObject(object, "active_lines", field->active_lines);
    cJSON_AddNumberToObject(object, "codeless_lines", field->codeless_lines);
    cJSON_AddItemToObject(object, "first_active_line", json_from_known(field->first_active_line));
    cJSON_AddNumberToObject(object, "pixels", field->pixels);
    cJSON_AddItemToObject(object, "shortest_line", json_from_known(field->shortest_line));
    cJSON_AddItemToObject(object, "longest_line", json_from_known(field->longest_line));
    cJSON_AddNumberToObject(object, "packets", field->packets);
    return object;
}

static cJSON *packet_json(const found_packet *packet) {
    cJSON *object = json_from_place(packet->place);
    cJSON_AddStringToObject(object, "kind", ll_packet_kind_name(packet->kind));
    cJSON_AddItemToObject(object, "dialect",
                          packet->dialect ? cJSON_CreateString(ll_dialect_name(packet->dialect))
                                          : cJSON_CreateNull());
    cJSON_AddNumberToObject(object, "did", packet->did);
    cJSON_AddNumberToObject(object, "length", packet->length);
    cJSON_AddBoolToObject(object, "intact", packet->intact);
    cJSON_AddItemToObject(object, "source_line", json_from_known(packet->source_line));
    if (packet->service != LL_SERVICE_NONE) {
        cJSON_AddStringToObject(object, "service", ll_service_name(packet->service));
        cJSON_AddBoolToObject(object, "error", packet->error_flag);
        cJSON_AddNumberToObject(object, "matches", packet->matches);
        cJSON *data = cJSON_AddArrayToObject(object, "data");
        for (size_t i = 0; i < packet->count; i++) {
            cJSON_AddItemToArray(data, cJSON_CreateNumber(packet->data[i]));
        }
        cJSON_AddStringToObject(object, "text", findings_packet_words(packet).text);
    }
    return object;
}

static void put_names(json_writer *json, const lane_findings *lane) {
    ll_content sequence[LL_SEQUENCE_MAX];
    const size_t length = findings_sequence(lane, sequence);
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < length; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(findings_content_name(sequence[i])));
    }
    json_put(json, "sequence", list);

    list = cJSON_CreateArray();
    for (unsigned bit = 1; ll_quirk_name((ll_quirk)bit); bit <<= 1) {
        if (lane->audit.shown.quirks & lane->all->quirks & bit) {
            cJSON_AddItemToArray(list, cJSON_CreateString(ll_quirk_name((ll_quirk)bit)));
        }
    }
    json_put(json, "quirks", list);

    list = cJSON_CreateArray();
    for (size_t i = 0; i < DIALECTS_MAX && lane->dialects[i]; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(ll_dialect_name(lane->dialects[i])));
    }
    json_put(json, "dialects", list);
}

static void put_lane(json_writer *json, const lane_findings *lane) {
    json_put(json, "frame_lines", json_from_known(findings_frame_lines(lane)));
    json_put(json, "progressive_lines", json_from_known(findings_progressive_lines(lane)));
    json_put(json, "line_bytes", json_from_known(findings_line_bytes(lane)));
    json_put(json, "revision", json_from_known(lane->revision));
    json_put_number(json, "first_offset", lane->first_offset);
    json_put_number(json, "settled_offset", lane->settled_offset);
    json_put_number(json, "line_count", lane->lines);
    json_put_number(json, "field_count", lane->field_count);
    json_put_number(json, "packet_count", lane->packet_count);
    put_names(json, lane);
    json_put(json, "services", vbi_digest_json(lane->digest));
    json_begin(json, "fields", '[');
    for (size_t i = 0; i < lane->fields.count; i++) {
        json_put(json, NULL, field_json(&lane->fields.items[i]));
    }
    json_end(json, ']');
    json_begin(json, "packets", '[');
    for (size_t i = 0; i < lane->packets.count; i++) {
        json_put(json, NULL, packet_json(&lane->packets.items[i]));
    }
    json_end(json, ']');
}

static void put_faults(json_writer *json, const findings *found, bool before_lock) {
    json_begin(json, before_lock ? "before_lock" : "faults", '[');
    size_t count = 0;
    for (size_t i = 0; i < found->faults.count && count < found->options.limit; i++) {
        const found_fault *fault = &found->faults.items[i];
        if (fault->before_lock == before_lock) {
            cJSON *object = json_from_place(fault->place);
            cJSON_AddStringToObject(object, "id", fault->id);
            cJSON_AddStringToObject(object, "text", fault->text);
            json_put(json, NULL, object);
            count++;
        }
    }
    json_end(json, ']');
}

static void put_phrases(json_writer *json, const char *key, const phrase_list *phrases) {
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < phrases->count; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(phrases->items[i]));
    }
    json_put(json, key, list);
}

static void put_verdict(json_writer *json, const findings *found) {
    verdict judged = verdict_of(found);
    json_begin(json, "verdict", '{');
    json_put_text(json, "result", judged.result);
    json_put_text(json, "text", judged.text.data);
    put_phrases(json, "chips", &judged.chips);
    put_phrases(json, "excused", &judged.excused);
    put_phrases(json, "not_judged", &judged.not_judged);
    json_end(json, '}');
    verdict_free(&judged);
}

static void put_syncs(json_writer *json, const sync_facts *syncs) {
    static const char *const keys[SYNC_PINS] = {"hsync", "vsync", "avid"};
    json_begin(json, "syncs", '{');
    for (sync_pin pin = 0; pin < SYNC_PINS; pin++) {
        const sync_pulses *pulses = &syncs->pins[pin];
        if (pulses->is_present) {
            cJSON *object = cJSON_CreateObject();
            json_add_text(object, "signal", pulses->name.text);
            cJSON_AddBoolToObject(object, "active_low", pulses->is_active_low);
            json_add_count(object, "pulses", pulses->count);
            cJSON_AddItemToObject(object, "width", json_from_known(pulses->width));
            cJSON_AddItemToObject(object, "period", json_from_known(pulses->period));
            json_put(json, keys[pin], object);
        }
    }
    json_end(json, '}');
}

void report_json(const findings *found, FILE *stream) {
    const feed_facts *facts = feed_facts_of(found->source);
    const capture *source = feed_capture(found->source);
    json_writer json = {stream};
    json_begin(&json, NULL, '{');
    json_put_text(&json, "capture", capture_name(source));
    json_put_text(&json, "format", capture_format_name(capture_format_of(source)));
    json_put_text(&json, "reading", capture_text(source));
    json_put_number(&json, "bytes", facts->bytes);
    put_verdict(&json, found);
    if (capture_facts_of(source).syncs) {
        put_syncs(&json, capture_facts_of(source).syncs);
    }
    json_put_number(&json, "fault_count", found->fault_count);
    put_faults(&json, found, false);
    put_faults(&json, found, true);
    put_lane(&json, &found->lanes[0]);
    if (facts->lanes == 2) {
        json_begin(&json, "scaled_stream", '{');
        put_lane(&json, &found->lanes[1]);
        json_end(&json, '}');
    }
    json_end(&json, '}');
}
