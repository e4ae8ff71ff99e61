/* What the standards say about each service: BT.653 (teletext), CTA-608-E (captions), EN 300 294
 * (WSS), IEC 61880 (CGMS), EN 300 231 (VPS) and IEC 60461 (VITC). docs/vbi.md lists the figures. */
#include "emu/support/support.h"
#include "emu/vbi/format.h"

#include <stdarg.h>
#include <stdio.h>

typedef struct system_facts {
    ll_vbi_format format; /* `cell_hz` is 0 if the system lacks the service */
    uint16_t usual_line[2];
} system_facts;

typedef struct service_facts {
    const char *name;
    bool may_fill_field;
    system_facts on_525, on_625;
} service_facts;

#define BYTES(coding, packing, cells_per_bit, bytes) \
    { LL_CODING_##coding, LL_PACKING_##packing, cells_per_bit, 8 * (bytes) }

/* clang-format off */
#define TELETEXT(rate_hz, start_ns, framing, level_mv, bytes) \
    {rate_hz, start_ns, (framing) << 16 | 0x5555, 24, 16, 0, level_mv, 200, \
     BYTES(NRZ, LSB_FIRST, 1, bytes)}

/* A cell is half a bit: 6 1/2 cycles of run-in, then the bits 0 0 1. */
#define CAPTION(rate_hz, level_mv) \
    {2 * (rate_hz), 10500, 0x61555, 19, 13, 13, level_mv, 400, BYTES(NRZ, LSB_FIRST, 2, 2)}

#define VITC(rate_hz, start_ns, level_mv) \
    {rate_hz, start_ns, 0x1, 2, 0, 0, level_mv, 340, BYTES(GROUPS, LSB_FIRST, 1, 9)}

static const service_facts services[] = {
    [LL_SERVICE_NONE] = {"none"},
    [LL_SERVICE_TELETEXT_A] = {"teletext-a", true,
        .on_625 = {TELETEXT(6203125, 10500, 0xE7, 490, 37), {7, 320}}},
    [LL_SERVICE_TELETEXT_B] = {"teletext-b", true,
        .on_525 = {TELETEXT(5727272, 9800, 0x27, 500, 34), {15, 278}},
        .on_625 = {TELETEXT(6937500, 10200, 0x27, 462, 42), {7, 320}}},
    [LL_SERVICE_NABTS] = {"nabts", true,
        .on_525 = {TELETEXT(5727272, 10480, 0xE7, 500, 33), {15, 278}},
        .on_625 = {TELETEXT(5734375, 10480, 0xE7, 490, 33), {7, 320}}},
    [LL_SERVICE_TELETEXT_D] = {"teletext-d", true,
        .on_525 = {TELETEXT(5727272, 9780, 0xA7, 500, 34), {15, 278}},
        .on_625 = {TELETEXT(5642787, 10500, 0xA7, 490, 34), {7, 320}}},
    [LL_SERVICE_CC] = {"cc",
        .on_525 = {CAPTION(503497, 357), {21, 284}},
        .on_625 = {CAPTION(500000, 350), {22, 335}}},
    [LL_SERVICE_WSS] = {"wss",
        .on_625 = {{5000000, 11000, UINT64_C(0xF83C78) << 29 | 0x1C71C71F, 53, 29, 0, 500, 200,
                    {LL_CODING_BIPHASE, LL_PACKING_LSB_FIRST, 6, 14}}, {23, 0}}},
    [LL_SERVICE_CGMS] = {"cgms",
        .on_525 = {{447443, 11200, 0x1, 2, 0, 0, 500, 400,
                    {LL_CODING_NRZ, LL_PACKING_CGMS, 1, 20}}, {20, 283}}},
    [LL_SERVICE_VPS] = {"vps",
        .on_625 = {{5000000, 12500, 0x99515555, 32, 16, 0, 500, 200,
                    BYTES(BIPHASE, MSB_FIRST, 2, 13)}, {16, 0}}},
    [LL_SERVICE_VITC] = {"vitc",
        .on_525 = {VITC(1809441, 10500, 570), {14, 277}},
        .on_625 = {VITC(1796875, 11500, 550), {19, 332}}},
    /* Gemstar 2x has no public standard. This is the lead-in that libzvbi looks for. */
    [LL_SERVICE_GEMSTAR] = {"gemstar",
        .on_525 = {{1006993, 10500, 0xB7 << 11 | 0x155, 19, 9, 9, 357, 400,
                    BYTES(NRZ, LSB_FIRST, 1, 4)}, {16, 279}}},
    [LL_SERVICE_CUSTOM] = {"custom", true},
    [LL_SERVICE_RAW] = {"raw", true},
};
/* clang-format on */

static const system_facts *facts_of(ll_service service, unsigned frame_lines) {
    if ((unsigned)service >= LL_COUNT(services) || (frame_lines != 525 && frame_lines != 625)) {
        return NULL;
    }
    const system_facts *facts =
        frame_lines == 525 ? &services[service].on_525 : &services[service].on_625;
    return facts->format.cell_hz != 0 ? facts : NULL;
}

const char *ll_service_name(ll_service service) {
    return (unsigned)service < LL_COUNT(services) ? services[service].name : NULL;
}

const ll_vbi_format *ll_service_format(ll_service service, unsigned frame_lines) {
    const system_facts *facts = facts_of(service, frame_lines);
    return facts ? &facts->format : NULL;
}

size_t ll_service_bytes(ll_service service, unsigned frame_lines) {
    const system_facts *facts = facts_of(service, frame_lines);
    return facts ? ll_payload_bytes(&facts->format.payload) : 0;
}

unsigned ll_service_usual_line(ll_service service, unsigned frame_lines, unsigned field) {
    const system_facts *facts = facts_of(service, frame_lines);
    return facts && (field == 1 || field == 2) ? facts->usual_line[field - 1] : 0;
}

enum { NS_PER_SECOND = 1000000000, LINE_NS_MAX = 64000 };

static bool custom_format(const ll_vbi_line *data, ll_vbi_format *format) {
    const ll_vbi_custom *custom = &data->custom;
    if (custom->rate_hz < LL_VBI_RATE_MIN_HZ || custom->rate_hz > LL_VBI_RATE_MAX_HZ ||
        custom->lead_in_bits > 32 || custom->start_ns > LINE_NS_MAX ||
        data->count > LL_VBI_BYTES_MAX) {
        return false;
    }
    *format = (ll_vbi_format){
        .cell_hz = custom->rate_hz,
        .start_ns = custom->start_ns,
        .lead_in = custom->lead_in,
        .lead_in_cells = (uint8_t)custom->lead_in_bits,
        .level_mv = 490,
        .edge_ns = 400,
        .payload = {LL_CODING_NRZ, LL_PACKING_LSB_FIRST, 1, (uint16_t)(8 * data->count)},
    };
    return true;
}

static bool is_gemstar_1x(const ll_vbi_line *data) {
    return data->service == LL_SERVICE_GEMSTAR && data->count == 2;
}

bool ll_vbi_line_format(const ll_vbi_line *data, unsigned frame_lines, ll_vbi_format *format) {
    if (data->service == LL_SERVICE_CUSTOM) {
        return custom_format(data, format);
    }
    const ll_vbi_format *standard = ll_service_format(data->service, frame_lines);
    if (standard) {
        *format = is_gemstar_1x(data) ? *ll_service_format(LL_SERVICE_CC, frame_lines) : *standard;
    }
    return standard;
}

typedef struct reason {
    char *text;
    size_t capacity;
} reason;

LL_PRINTF(2) static bool refuse(reason why, const char *format, ...) {
    if (why.text) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(why.text, why.capacity, format, arguments);
        va_end(arguments);
    }
    return false;
}

static bool check_custom(const ll_vbi_line *data, const ll_raster *raster, reason why) {
    ll_vbi_format format;
    if (!custom_format(data, &format) || data->count == 0) {
        return refuse(why,
                      "a custom service needs a rate of %d to %d Hz, a start within the line, a "
                      "lead-in of up to 32 bits and 1 to %d bytes",
                      LL_VBI_RATE_MIN_HZ, LL_VBI_RATE_MAX_HZ, LL_VBI_BYTES_MAX);
    }
    const uint64_t cells = format.lead_in_cells + ll_payload_cells(&format.payload);
    const uint64_t end_ns = format.start_ns + cells * NS_PER_SECOND / format.cell_hz;
    const unsigned room_ns = (raster->line_clocks - raster->sync_clock) * 1000U / LL_CLOCKS_PER_US;
    if (end_ns > room_ns) {
        return refuse(why, "the custom service would end %u ns after sync, but the line ends at %u",
                      (unsigned)end_ns, room_ns);
    }
    return true;
}

static bool check_payload(const ll_vbi_line *data, const ll_raster *raster, reason why) {
    if (data->service == LL_SERVICE_CUSTOM) {
        return check_custom(data, raster, why);
    }
    if (data->service == LL_SERVICE_RAW) {
        return ll_vbi_samples_are_valid(&data->samples) ||
               refuse(why, "raw data needs samples, a rate of 1 to 100 MHz, a start within the "
                           "line and a white level above blanking");
    }
    const char *name = services[data->service].name;
    const size_t bytes = ll_service_bytes(data->service, raster->lines);
    if (bytes == 0) {
        return refuse(why, "%s is a %d-line service, but this standard has %d lines", name,
                      raster->lines == 525 ? 625 : 525, raster->lines);
    }
    if (data->count != bytes && !is_gemstar_1x(data)) {
        return refuse(why, "%s on %d lines takes a payload of %s%zu bytes, not %zu", name,
                      raster->lines, data->service == LL_SERVICE_GEMSTAR ? "2 or " : "", bytes,
                      data->count);
    }
    return true;
}

static bool check_line(ll_service service, const ll_raster *raster, unsigned line, reason why) {
    const char *name = services[service].name;
    const bool is_525 = raster->lines == 525;
    if (line < 1 || line > raster->lines) {
        return refuse(why, "%s cannot go on line %u: this standard has lines 1 to %d", name, line,
                      raster->lines);
    }
    if (ll_raster_pulse_clocks(raster, line, 1) != 0 ||
        ll_raster_pulse_clocks(raster, line, 0) > raster->line_clocks / 4U) {
        return refuse(why, "%s cannot go on line %u, which holds field sync; data starts on %s",
                      name, line, is_525 ? "lines 10 and 272" : "lines 6 and 318");
    }
    /* Decoders look for these services as far as line 27 of a field. */
    enum { LAST_FIELD_LINE = 27 };
    const unsigned half = raster->lines / 2U + 1;
    if (!services[service].may_fill_field && (line > half ? line - half : line) > LAST_FIELD_LINE) {
        return refuse(why, "%s cannot go on line %u, which holds picture; its usual line is %u",
                      name, line, ll_service_usual_line(service, raster->lines, 1));
    }
    return true;
}

bool ll_vbi_check(const ll_vbi_line *data, unsigned frame_lines, unsigned line, char *why,
                  size_t capacity) {
    const reason out = {why, capacity};
    ll_vbi_line ours;
    if (!ll_struct_import(&ours, sizeof ours, data) || (frame_lines != 525 && frame_lines != 625)) {
        return refuse(out,
                      "the data's size is not set, or the frame has neither 525 nor 625 lines");
    }
    if (ours.service == LL_SERVICE_NONE || !ll_service_name(ours.service)) {
        return refuse(out, "there is no such service");
    }
    const ll_raster *raster = frame_lines == 525 ? &ll_raster_525 : &ll_raster_625;
    return check_payload(&ours, raster, out) && check_line(ours.service, raster, line, out);
}

bool ll_vbi_samples_are_valid(const ll_vbi_samples *samples) {
    return samples->values && samples->count >= 2 && samples->rate_hz >= 1000000 &&
           samples->rate_hz <= 100000000 && samples->start_ns <= LINE_NS_MAX &&
           samples->white > samples->blanking;
}
