#include "emu/registers/table.h"

#include <stdlib.h>
#include <string.h>

static bool covers(const ll_row *row, unsigned address) {
    return address - row->address < (row->elements != 0 ? row->elements : 1U);
}

const ll_row *ll_table_find(const ll_space_spec *space, ll_parts part, unsigned address,
                            const ll_row **end) {
    for (size_t t = 0; t < LL_TABLES_MAX && space->tables[t]; t++) {
        const ll_row *const table_end = space->tables[t]->rows + space->tables[t]->count;
        for (const ll_row *row = space->tables[t]->rows; row < table_end; row++) {
            if (row->meaning || !covers(row, address) || !ll_row_applies(row, part)) {
                continue;
            }
            *end = row + 1;
            while (*end < table_end && (*end)->meaning) {
                (*end)++;
            }
            return row;
        }
    }
    return NULL;
}

const char *ll_values_find(const char *values, unsigned value, size_t *length) {
    while (values && *values != '\0') {
        char *rest = NULL;
        const unsigned long first = strtoul(values, &rest, 10);
        const unsigned long last = *rest == '-' ? strtoul(rest + 1, &rest, 10) : first;
        const char *word = rest + (*rest == '=');
        *length = strcspn(word, "|");
        if (value >= first && value <= last) {
            return word;
        }
        values = word + *length + (word[*length] == '|');
    }
    return NULL;
}
