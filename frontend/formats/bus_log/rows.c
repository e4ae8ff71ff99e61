/* What the chip's addresses and registers tell of the numbers in a log. */
#include "frontend/formats/bus_log/formats.h"

#include <string.h>

unsigned bus_chip_address_bits(const bus_parser *parser, int64_t number) {
    const ll_model_info *info = ll_model_describe(parser->reading.model);
    if (number < 0 || number > UINT8_MAX) {
        return 0;
    }
    return memchr(info->addresses, (int)number, info->address_count)        ? 7
           : memchr(info->addresses, (int)number >> 1, info->address_count) ? 8
                                                                            : 0;
}

void bus_settle_address_bits(bus_parser *parser) {
    bus_entry *end = IO_END(&parser->log->entries);
    bool has_7 = false, has_8 = false, is_wide = false;
    for (const bus_entry *entry = parser->log->entries.items; entry < end; entry++) {
        has_7 |= bus_chip_address_bits(parser, entry->address) == 7;
        has_8 |= bus_chip_address_bits(parser, entry->address) == 8;
        is_wide |= entry->address > BUS_ANY_ADDRESS;
    }
    for (bus_entry *entry = parser->log->entries.items;
         (is_wide || (has_8 && !has_7)) && entry < end; entry++) {
        entry->address = entry->address == BUS_ANY_ADDRESS ? entry->address : entry->address >> 1;
    }
}

static bool look_up(const bus_parser *parser, int64_t number, ll_register *found) {
    *found = (ll_register){.size = sizeof *found};
    return number >= 0 && number <= UINT8_MAX &&
           ll_model_register(parser->reading.model, LL_SPACE_DIRECT, (unsigned)number, found);
}

bool bus_is_register(const bus_parser *parser, int64_t number) {
    return look_up(parser, number, &(ll_register){0});
}

bool bus_is_port(const bus_parser *parser, int64_t number) {
    ll_register found;
    return look_up(parser, number, &found) && found.is_port;
}

bus_mark bus_mark_of_row(const bus_parser *parser, int64_t subaddress, int64_t value, bool is_last,
                         bool has_row_0, io_error *doubt) {
    enum { FIRST_MARK = 0xFD };
    const bool is_all_ones =
        (subaddress == UINT8_MAX || subaddress == UINT16_MAX || subaddress == -1) &&
        (value & UINT8_MAX) == UINT8_MAX;
    const bool is_high =
        (subaddress >= FIRST_MARK || subaddress < 0) && !bus_is_register(parser, subaddress);
    const bool undoes_row_0 = subaddress == 0 && value == 0 && is_last && has_row_0;
    if (is_all_ones || (is_high && is_last && value == 0)) {
        return BUS_MARK_END;
    }
    if (!is_high && !undoes_row_0) {
        return BUS_MARK_WRITE;
    }
    io_error_set(doubt,
                 "the row %02jXh, %jd may be a mark and not a write; give --mark delay (in ms), "
                 "--mark end, --mark skip or --mark write",
                 (uintmax_t)(subaddress & UINT16_MAX), (intmax_t)value);
    return parser->reading.mark;
}

bool bus_add_rows(bus_parser *parser, const bus_row *rows, size_t count) {
    bool has_row_0 = false, has_ended = false;
    for (const bus_row *row = rows; row < rows + count; row++) {
        parser->line = row->line;
        const bool is_ours =
            row->address == BUS_ANY_ADDRESS || bus_chip_address_bits(parser, row->address);
        const bool is_padding = row->subaddress == UINT8_MAX && row->value == UINT8_MAX;
        const bus_mark mark =
            has_ended ? (is_padding ? BUS_MARK_END : BUS_MARK_SKIP)
            : !is_ours && !is_padding
                ? BUS_MARK_WRITE
                : bus_mark_of_row(parser, row->subaddress, row->value, row + 1 == rows + count,
                                  has_row_0, parser->error);
        has_row_0 |= is_ours && row->subaddress == 0 && row->value != 0;
        if (mark == BUS_MARK_UNKNOWN) {
            return bus_fail_in(parser);
        }
        if (mark == BUS_MARK_SKIP) {
            bus_skip_line(parser, has_ended,
                          has_ended ? "a row after the end mark FFFFh"
                                    : "a row that is marked to be skipped");
        } else if (mark == BUS_MARK_DELAY) {
            bus_add(parser, BUS_SLEEP, BUS_ANY_ADDRESS)->seconds = row->value * 1e-3;
        } else if (mark == BUS_MARK_WRITE) {
            bus_add(parser, BUS_WRITE, row->address);
            if (!bus_add_byte(parser, row->subaddress) || !bus_add_byte(parser, row->value)) {
                return false;
            }
        }
        has_ended |= mark == BUS_MARK_END;
    }
    return true;
}

const char *bus_columns_example(size_t count) {
    return count <= 2   ? "--columns reg,value or value,reg"
           : count == 3 ? "--columns, as in device,reg,value or reg,value,device or reg,mask,value "
                          "or reg,mask,on or reg,value,delay"
                        : "--columns, as in device,reg,value,- with - for one to leave out";
}
