/* Follows C as far as its values are known, to learn what it sends on the bus.
 *
 * Nothing is compiled or run. A value that comes from outside the text is unknown, and so is all
 * that is worked out from it. Where the traffic depends on an unknown value, the machine fails. */
#ifndef FORMATS_BUS_LOG_C_MACHINE_H
#define FORMATS_BUS_LOG_C_MACHINE_H

#include "frontend/formats/bus_log/c/tokens.h"

enum { C_ARGUMENTS_MAX = 12 };

/* ---- Values ---- */

typedef enum c_kind {
    C_UNKNOWN,
    C_INTEGER,
    C_TEXT,     /* a string */
    C_OBJECT,   /* an array or a struct */
    C_POINTER,  /* to the cell `number` of `object` */
    C_STATUS,   /* of a write by a function that is not in sight: unknown, but not negative */
    C_READ_BACK /* (what was read & keep) | number */
} c_kind;

typedef struct c_value {
    c_kind kind;
    bool from_call; /* an unknown that a call gave, and not one that the caller chose */
    uint8_t keep;
    int64_t number;
    struct c_object *object;
    size_t read_entry;    /* of C_READ_BACK, in the log */
    const c_token *token; /* where it was written, or the name that made it unknown */
} c_value;

typedef struct c_cell {
    c_value value;
    const char *name; /* of a variable or a member; or NULL */
    unsigned bits;    /* of a small unsigned type, or 0 */
} c_cell;

typedef struct c_object {
    bool is_array, is_zeroed;
    bool is_indexed; /* its initialiser has designators such as [3] = */
    size_t count, capacity;
    size_t padding; /* the cells at its end that its initialiser left out */
    c_cell **cells;
    const c_token *token;
} c_object;

typedef struct c_type {
    unsigned bits;
    const c_object *members; /* of a struct that is in sight */
} c_type;

typedef struct c_function {
    const c_token *name, *parameters, *body; /* `body` is NULL for a prototype */
    const struct c_function *overload;
} c_function;

typedef struct c_table {
    const c_token *name; /* NULL for rows that were pasted without one */
    const c_object *rows;
} c_table;

/* ---- The machine ---- */

typedef struct c_change {
    c_cell *cell;
    c_value before;
} c_change;

typedef enum c_flow { C_GO_ON, C_BREAK, C_CONTINUE, C_RETURN, C_GOTO } c_flow;

/* A transfer that is built call by call, as with Arduino's Wire. */
typedef struct c_transfer {
    bool is_open, awaits_address, holds_bus;
    size_t unread, read_entry; /* of a read that has been asked for */
} c_transfer;

/* A place where the code may or may not have left. That does not matter if it writes nothing more.
 */
typedef struct c_doubt {
    const c_token *at; /* NULL for none */
    c_value condition;
    size_t entries, changes;
} c_doubt;

typedef struct c_machine {
    bus_parser *parser;
    c_pool *pool;
    c_map globals, functions, types;
    c_map
        address_bits; /* by function: how it takes a device's address, once a call has shown that */
    IO_ARRAY(c_cell *) locals;
    size_t frame; /* the first local of the present function */
    IO_ARRAY(c_change) changes;
    c_transfer transfer;

    const c_token *at;
    unsigned depth, dry; /* while `dry`, expressions have no effects */
    size_t steps, guards_passed;
    bool is_learning; /* calls that cannot be read yet are passed over */
    bool in_table;

    const c_function *entry; /* whose parameters are unknown */
    c_doubt doubt;           /* in the present function */

    c_flow flow;
    c_value result;
    const c_token *label;
    bool confused; /* by the syntax of the present statement */
    bool failed;
    io_error failure;

    IO_ARRAY(const c_function *) defined;
    IO_ARRAY(c_table) tables;
    IO_ARRAY(const c_token *) loose_statements;
} c_machine;

/* Where the machine is, to try something and take it back. */
typedef struct c_mark {
    size_t changes, entries, bytes, skips;
    c_doubt doubt;
    c_transfer transfer;
} c_mark;

/* ---- values.c ---- */

void c_fail(c_machine *m, const c_token *at, const char *format, ...) IO_PRINTF(3, 4);
void c_skip(c_machine *m, const c_token *at, bool is_suspect, const char *format, ...)
    IO_PRINTF(4, 5);
/* Fails because the traffic depends on an unknown value, and says what to do about it. */
void c_fail_unknown(c_machine *m, const c_token *at, c_value value, bool is_condition);
/* Counts a step, and is false once the machine has stopped or been at work too long. */
bool c_step(c_machine *m);

c_value c_integer(int64_t number, const c_token *token);
c_value c_unknown(const c_token *token);
/* As an unsigned type of that many bits holds it; as it is for 0. */
c_value c_narrow(c_value value, unsigned bits);
/* What the source calls a value: its macro or its name, or "". */
const char *c_spelling(c_value value);
bool c_number(const c_token *token, int64_t *number);

c_object *c_new_object(c_machine *m, const c_token *token);
c_cell *c_add_cell(c_machine *m, c_object *object, c_cell cell);
/* The cell that an array or a pointer has at an index; NULL if it is not known. */
c_cell *c_cell_at(c_value value, int64_t index);
c_cell *c_member(c_machine *m, c_object *object, const char *name);
c_cell *c_variable(const c_machine *m, const char *name);
void c_store(c_machine *m, c_cell *cell, c_value value);
/* Makes unknown what a function that is not in sight could change through this argument. */
void c_forget(c_machine *m, c_value value, const c_token *cause);
int64_t c_size_of(const c_cell *cell);

c_mark c_mark_now(const c_machine *m);
void c_go_back(c_machine *m, const c_mark *mark);
bool c_has_written(const c_machine *m, size_t first_entry);

/* ---- expressions.c ---- */

c_value c_assignment(c_machine *m); /* an expression up to a comma */
c_value c_expression(c_machine *m);
/* For the preprocessor. False if the tokens are no constant expression. */
bool c_condition_holds(c_pool *pool, const c_token *tokens, bool *holds);

/* ---- declarations.c ---- */

bool c_begins_declaration(const c_machine *m, const c_token *at);
c_type c_read_type(c_machine *m);
/* Reads one declarator with its initialiser. NULL if it has no name. */
c_cell *c_read_declarator(c_machine *m, c_type type, bool is_parameter);
void c_declare(c_machine *m, bool is_global);
/* Reads a list in braces, or one value, into a cell. */
void c_read_initialiser(c_machine *m, c_cell *cell, c_type type, unsigned dimensions);

/* ---- statements.c ---- */

const c_token *c_past_statement(const c_token *at);
void c_statement(c_machine *m);
/* At the end of a function: fails if it wrote after it may have left. */
void c_settle_doubt(c_machine *m);
/* `arguments` may be NULL, to leave them unknown. */
c_value c_run_function(c_machine *m, const c_function *function, const c_value *arguments,
                       size_t count);
/* Gives their number. */
size_t c_parameters(c_machine *m, const c_function *function, c_cell *cells[C_ARGUMENTS_MAX]);

/* ---- calls.c, interfaces.c and traffic.c ---- */

typedef struct c_call {
    const c_token *name, *receiver; /* `receiver` is the name before a dot or an arrow, or NULL */
    c_value arguments[C_ARGUMENTS_MAX];
    size_t count;
} c_call;

c_value c_make_call(c_machine *m, const c_call *call);
bool c_may_use_bus(const c_machine *m, const c_token *name);
/* The start, bytes and stop of a transfer that is made call by call. False if it is none of those.
 */
bool c_call_bus_event(c_machine *m, const c_call *call, c_value *result);
/* False if it is no function of a vendor's or the kernel's that we know. */
bool c_call_known_interface(c_machine *m, const c_call *call, c_value *result);

/* A register access, from a row or a call. */
typedef struct c_access {
    const c_token *at;
    bool has[BUS_ROLES];
    c_value of[BUS_ROLES];
    unsigned address_bits; /* 7 or 8; 0 to go by the number */
} c_access;

c_access c_access_of(const c_token *at, const c_value *values, const bus_role *roles, size_t count);

/* Whether a name has one of these parts, in any letter case. Each has a space before and after it.
 */
bool c_name_has(const char *name, const char *parts);
/* Gives each value its role, from their names. False unless one is the register. */
bool c_roles_by_name(const char *const *names, size_t count, bus_role *roles);
/* The same from --columns; false unless it has that many. */
bool c_roles_by_flag(const c_machine *m, size_t count, bus_role *roles);
/* 7 or 8 if the value is an address of the chip with that many bits, or else 0. */
unsigned c_chip_address_bits(const c_machine *m, c_value value);

void c_send_access(c_machine *m, const c_access *access);
/* Reads registers, and gives the first. */
c_value c_read_access(c_machine *m, const c_access *access, size_t count);
bus_entry *c_begin_message(c_machine *m, const c_access *access, bus_action action);
void c_send_byte(c_machine *m, const c_token *at, c_value byte);
void c_send_bytes(c_machine *m, const c_token *at, c_value buffer, c_value count);
void c_sleep(c_machine *m, const c_token *at, c_value amount, double unit_seconds);

/* ---- tables.c ---- */

bool c_looks_like_table(const c_machine *m, const c_object *rows);
void c_play_table(c_machine *m, const c_object *whole);

/* ---- program.c ---- */

/* Learns the declarations, functions and tables of a whole text. */
void c_load(c_machine *m, const c_token *tokens);
void c_machine_free(c_machine *m);

#endif
