/* Verilog and VHDL as tokens, without comments, and with the values of their constants. */
#ifndef FORMATS_BUS_LOG_HDL_TOKENS_H
#define FORMATS_BUS_LOG_HDL_TOKENS_H

#include "frontend/formats/bus_log/c/tokens.h"

typedef struct hdl_token {
    const char *text; /* "" at the end */
    size_t line;
    bool is_name, is_number;
    unsigned bits; /* of a number that has a width; or 0 */
    uint64_t value;
    const char *open_name; /* of an `ifdef around it that nothing has settled; or NULL */
} hdl_token;

typedef struct hdl_source {
    c_pool pool;
    c_map constants;            /* of hdl_token */
    IO_ARRAY(hdl_token) tokens; /* with several ends before and after */
} hdl_source;

enum { HDL_ENDS = 8 };

hdl_source *hdl_split(const bus_parser *parser);
void hdl_free(hdl_source *source);

static inline bool hdl_is(const hdl_token *token, const char *text) {
    return strcmp(token->text, text) == 0;
}

/* Reads a number, a constant, a sum or a concatenation of them, and moves past it. False if there
 * is none, or a name in it is no constant. */
bool hdl_value(const hdl_source *source, const hdl_token **at, hdl_token *value);

#endif
