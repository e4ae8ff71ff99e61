/* Tables of samples: what csv.c, which reads their rows, is made of. */
#ifndef FORMATS_WAVEFORM_TABLE_H
#define FORMATS_WAVEFORM_TABLE_H

#include "frontend/formats/waveform/readers.h"
#include "frontend/formats/waveform/text_lines.h"

/* ---- Cells (cells.c) ---- */

/* Without the spaces and quotes around it. It is not terminated. */
typedef struct table_cell {
    const char *text;
    size_t length;
} table_cell;

/* A comma, a semicolon, a tab, a bar, or else a space. */
char table_separator(const char *line);
/* Moves `rest` past a cell, and makes it NULL after the last. */
table_cell table_next_cell(const char **rest, char separator);
/* Empty ones at the end do not count. */
unsigned table_count_cells(const char *line, char separator);

/* A waveform_value for 0, 1, x or z, which a spreadsheet may have made 1.0, 1,00 or 1.00E+00; else
 * -1. */
int cell_level(table_cell cell);
/* A decimal number, with a point or a comma; NAN if it is not one. `unit` gets what follows. */
double cell_real(table_cell cell, table_cell *unit);
/* Takes off a mark such as 0x, 0b, 8'h or a closing h, and gives its radix; else 0. */
unsigned cell_take_radix(table_cell *cell);
/* Digits in that radix, with x and z, and in decimal a minus sign. Sets `width` wires of `words`.
 */
bool cell_value(table_cell digits, unsigned radix, unsigned width, waveform_word *words);

/* ---- The header (table_header.c) ---- */

typedef IO_ARRAY(char *) table_cells;

/* Starts as zeros. */
typedef struct table_header {
    unsigned columns;
    char separator;
    size_t first_line;          /* that holds samples */
    table_cells names, radixes; /* either may be empty */
    table_cells groups;         /* SignalTap's lines */
    double rate_hz;             /* or 0 */
} table_header;

bool table_read_header(byte_source *source, table_header *header, io_error *error);
void table_header_free(table_header *header);

/* Comments, empty rows, and labels or remarks of the analyser's. */
bool table_is_remark(const char *line, char separator);

/* ---- The layout (table_layout.c) ---- */

typedef struct table_layout {
    char separator;
    size_t first_line; /* that holds samples */
    unsigned *radixes; /* of each column; each is a signal, of width 0 if it holds no levels */
    int time_column;   /* or -1 */
    double unit_seconds;
    double rate_hz; /* of a table that has no times; or 0 */
} table_layout;

/* Declares the columns. The caller frees `radixes`, also after a failure. */
bool table_find_layout(waveform *self, unsigned radix, table_layout *layout);

#endif
