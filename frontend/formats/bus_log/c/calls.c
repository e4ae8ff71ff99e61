/* What a call does: by the function's body if that is in sight, else by the names of its
 * parameters, else by its own name and its arguments. Where two readings fit, it fails and names
 * the flag. */
#include "frontend/formats/bus_log/c/machine.h"

#include "frontend/base/words.h"

// NOLINTBEGIN(misc-no-recursion)

static const char bus_words[] = " i2c iic sccb twi smbus ";
static const char other_devices[] = " print log dbg debug trace mem gpio pin digital analog serial "
                                    "uart usart spi lcd tft oled eeprom flash "
                                    "file fifo dma adc dac pwm writel writew writeb outb outl puts "
                                    "putc input output timeout layout ";

static bool is_about_others(const c_call *call) {
    return (c_name_has(call->name->text, other_devices) &&
            !c_name_has(call->name->text, bus_words)) ||
           (call->receiver && c_name_has(call->receiver->text, other_devices));
}

static bool sounds_like_reading(const char *name) {
    return c_name_has(name, " read recv receive ") ||
           (c_name_has(name, " get rd ") && c_name_has(name, " reg i2c iic "));
}

static bool sounds_like_writing(const char *name) {
    const bool is_register_verb = c_name_has(name, " reg ") &&
                                  c_name_has(name, " set upd mod chang ") &&
                                  !c_name_has(name, " region ");
    const bool is_bare = c_name_has(name, bus_words) &&
                         !c_name_has(name, " init conf set clock speed begin open add del ready ");
    return !sounds_like_reading(name) &&
           (is_register_verb || is_bare || c_name_has(name, " wr send put out transmit _bit ") ||
            io_ends_with(name, "_w"));
}

bool c_may_use_bus(const c_machine *m, const c_token *name) {
    return c_map_get(&m->functions, name->text) ||
           (sounds_like_writing(name->text) && !is_about_others(&(c_call){name}));
}

static c_value status_of(const c_call *call) {
    return (c_value){C_STATUS, true, .token = call->name};
}

/* ---- Calls that only give a value, or wait ---- */

static bool call_built_in(c_machine *m, const c_call *call, c_value *result) {
    const c_value first = call->arguments[0];
    const bool is_number = call->count == 1 && first.kind == C_INTEGER;
    if (is_number && c_is_among(call->name, " BIT bit _BV ")) {
        *result = c_integer(INT64_C(1) << (first.number & 31), NULL);
    } else if (call->count == 2 && c_is(call->name, "GENMASK") && first.kind == C_INTEGER &&
               call->arguments[1].kind == C_INTEGER) {
        *result = c_integer((INT64_C(2) << (first.number & 31)) -
                                (INT64_C(1) << (call->arguments[1].number & 31)),
                            NULL);
    } else if (first.kind == C_OBJECT &&
               c_is_among(call->name, " ARRAY_SIZE array_size countof _countof NELEMS ")) {
        *result = c_integer((int64_t)first.object->count, NULL);
    } else if (c_is_among(call->name, " pgm_read_byte pgm_read_byte_near ") &&
               c_cell_at(first, 0)) {
        *result = c_cell_at(first, 0)->value;
    } else if (call->count == 1 &&
               c_is_among(call->name,
                          " likely unlikely pdMS_TO_TICKS ESP_ERROR_CHECK uint8_t byte ")) {
        *result = first;
    } else if (m->in_table && call->count == 2 && c_name_has(call->name->text, " reg ") &&
               !c_map_get(&m->functions, call->name->text)) {
        /* A macro from elsewhere that makes a row. */
        *result = (c_value){C_OBJECT, .object = c_new_object(m, call->name), .token = call->name};
        c_add_cell(m, result->object, (c_cell){first});
        c_add_cell(m, result->object, (c_cell){call->arguments[1]});
    } else {
        return false;
    }
    return true;
}

static bool call_sleep(c_machine *m, const c_call *call) {
    enum { PLAIN_DELAY_MS_MAX = 10000 };
    const char *name = call->name->text;
    if (!c_name_has(name, " sleep delay ") || c_name_has(name, " delayed init set mode ") ||
        call->count == 0) {
        return false;
    }
    const bool is_us = c_name_has(name, " usleep udelay micro _us ") || io_ends_with(name, "us");
    const bool has_unit = is_us || c_name_has(name, " ms milli mdelay ndelay hal_ task ") ||
                          io_same_word(name, "sleep");
    if (!has_unit &&
        (c_map_get(&m->functions, name) || call->arguments[0].number > PLAIN_DELAY_MS_MAX)) {
        c_skip(m, call->name, true, "%s(), whose unit of time is not known", name);
    } else {
        c_sleep(m, call->name, call->arguments[0],
                is_us                                                         ? 1e-6
                : c_name_has(name, " ndelay ")                                ? 1e-9
                : io_same_word(name, "sleep") || c_name_has(name, " ssleep ") ? 1
                                                                              : 1e-3);
    }
    return true;
}

/* ---- By roles ---- */

/* Functions such as regmap_set_bits() have a mask and no value. */
static void add_value_of_bits(const c_call *call, c_access *access) {
    if (!access->has[BUS_ROLE_VALUE] && !access->has[BUS_ROLE_ON] && access->has[BUS_ROLE_MASK] &&
        c_name_has(call->name->text, " set clear clr ")) {
        access->has[BUS_ROLE_ON] = true;
        access->of[BUS_ROLE_ON] = c_integer(!c_name_has(call->name->text, " clear clr "), NULL);
    }
}

static bool call_with_roles(c_machine *m, const c_call *call, c_access access, c_value *result) {
    const bool reads = sounds_like_reading(call->name->text);
    add_value_of_bits(call, &access);
    if (access.has[BUS_ROLE_UNKNOWN] ||
        (!reads && !access.has[BUS_ROLE_VALUE] && !access.has[BUS_ROLE_ON])) {
        return false;
    }
    *result = status_of(call);
    if (!reads) {
        c_send_access(m, &access);
        return true;
    }
    const c_value count =
        access.has[BUS_ROLE_COUNT] ? access.of[BUS_ROLE_COUNT] : c_integer(1, NULL);
    c_value first = c_read_access(m, &access, count.kind == C_INTEGER ? (size_t)count.number : 0);
    first.kind = access.has[BUS_ROLE_MASK] ? C_UNKNOWN : first.kind;
    c_forget(m, access.of[BUS_ROLE_VALUE], call->name);
    c_store(m, c_cell_at(access.of[BUS_ROLE_VALUE], 0), first);
    *result = access.has[BUS_ROLE_VALUE] ? *result : first;
    return true;
}

static bool is_stub(const c_function *function) {
    for (const c_token *at = function->body; at && at < function->body + function->body->span;
         at++) {
        if ((at->kind == C_NAME && c_is(at + 1, "(") &&
             !c_is_among(at, " if while for switch return sizeof ")) ||
            c_is(at, "->")) {
            return false;
        }
    }
    return function->body;
}

static bool call_by_parameters(c_machine *m, const c_call *call, const c_function *function,
                               c_value *result) {
    c_cell *parameters[C_ARGUMENTS_MAX];
    const char *names[C_ARGUMENTS_MAX];
    bus_role roles[C_ARGUMENTS_MAX];
    c_value values[C_ARGUMENTS_MAX];
    const size_t count = c_parameters(m, function, parameters);
    for (size_t i = 0; i < count; i++) {
        names[i] = parameters[i]->name;
        values[i] = c_narrow(call->arguments[i], parameters[i]->bits);
    }
    const char *name = call->name->text;
    return count >= call->count && !is_stub(function) && !is_about_others(call) &&
           (sounds_like_writing(name) || sounds_like_reading(name)) &&
           c_roles_by_name(names, count, roles) &&
           call_with_roles(m, call, c_access_of(call->name, values, roles, call->count), result);
}

/* ---- By the arguments alone ---- */

static bool is_handle(c_value value) {
    const char *name = c_spelling(value);
    return value.kind != C_INTEGER && value.kind != C_READ_BACK && !value.from_call &&
           !c_name_has(name, " reg ");
}

/* A function that has once been given the chip's address first is given other devices' there too.
 */
static unsigned address_bits_of(c_machine *m, const c_call *call, c_value first, c_value last) {
    static const unsigned widths[] = {7, 8};
    const unsigned bits = c_chip_address_bits(m, last) ? 0 : c_chip_address_bits(m, first);
    if (bits) {
        c_map_set(m->pool, &m->address_bits, call->name->text, (void *)&widths[bits - 7]);
    }
    const unsigned *known = c_map_get(&m->address_bits, call->name->text);
    return known ? *known : 0;
}

static bool guess_roles(c_machine *m, const c_call *call, const c_value *values, size_t count,
                        bus_role *roles, unsigned *address_bits) {
    const char *name = call->name->text;
    const bool is_buffer =
        count >= 2 && values[count - 2].object && values[count - 1].kind == C_INTEGER;
    const bool is_about_bits = c_name_has(name, " bit ") && !sounds_like_reading(name);
    const bool updates = c_name_has(name, " update_bits ");
    size_t left = count;
    if (is_buffer) {
        roles[--left] = BUS_ROLE_COUNT;
    }
    if (is_about_bits && !updates && !c_name_has(name, " set_bits clear_bits clr_bits ")) {
        return false;
    }
    if (left > 0 &&
        (sounds_like_reading(name) ? (bool)values[left - 1].object : !is_about_bits || updates)) {
        roles[--left] = BUS_ROLE_VALUE;
    }
    if (is_about_bits && left > 0) {
        roles[--left] = BUS_ROLE_MASK;
    }
    if (is_buffer && left <= 1 && (left == 0 || c_chip_address_bits(m, values[0]))) {
        roles[0] = left ? BUS_ROLE_DEVICE : roles[0];
        return true;
    }
    if (left == 0 || left > 2 || (is_buffer && left == 1 && c_name_has(name, bus_words))) {
        return false;
    }
    roles[--left] = BUS_ROLE_REGISTER;
    if (left == 1) {
        roles[0] = BUS_ROLE_DEVICE;
        *address_bits = address_bits_of(m, call, values[0], values[count - 1]);
    }
    return left == 0 || *address_bits;
}

static bool is_table(const c_machine *m, c_value value) {
    const c_cell *first = value.kind == C_OBJECT ? c_cell_at(value, 0) : NULL;
    return first && first->value.kind == C_OBJECT && c_looks_like_table(m, value.object);
}

static bool call_by_arguments(c_machine *m, const c_call *call, c_value *result) {
    const char *name = call->name->text;
    const bool reads = sounds_like_reading(name);
    if (is_about_others(call) || (!reads && !sounds_like_writing(name))) {
        return false;
    }
    for (size_t i = 0; i < call->count && !reads; i++) {
        if (is_table(m, call->arguments[i])) {
            c_play_table(m, call->arguments[i].object);
            *result = status_of(call);
            return true;
        }
    }
    const c_value *values = call->arguments;
    size_t count = call->count;
    for (const size_t least = reads ? 1 : 2;
         count > least && is_handle(*values) && !(values->object && count == 2); count--) {
        values++;
    }
    bus_role roles[C_ARGUMENTS_MAX];
    unsigned address_bits = 0;
    const bool by_flag = !reads && c_roles_by_flag(m, count, roles);
    const bool is_plain =
        count > 0 && values[0].kind != C_TEXT && values[count - 1].kind != C_TEXT &&
        (values[0].kind == C_INTEGER || values[count - 1].kind == C_INTEGER ||
         c_name_has(name, " reg ") || c_name_has(name, bus_words) || !values[count - 1].object);
    if (!is_plain || (count < 2 && !reads)) {
        return false;
    }
    if (by_flag || guess_roles(m, call, values, count, roles, &address_bits)) {
        c_access access = c_access_of(call->name, values, roles, count);
        access.address_bits = address_bits;
        return call_with_roles(m, call, access, result);
    }
    if (!reads && !m->is_learning) {
        c_fail(m, call->name,
               "the %zu numbers of %s() can be read in more than one way; paste its definition, or "
               "name them with %s",
               count, name, bus_columns_example(count));
    }
    return false;
}

/* ---- Calls ---- */

static const c_function *function_for(c_machine *m, const c_call *call) {
    const c_function *first = c_map_get(&m->functions, call->name->text), *best = NULL;
    /* Serial.write() is not the file's own write(). */
    for (const c_function *each = first;
         each && !(call->receiver && is_about_others(call)) && c_step(m); each = each->overload) {
        c_cell *parameters[C_ARGUMENTS_MAX];
        const bool fits =
            c_parameters(m, each, parameters) == call->count || (each == first && !best);
        best = fits && (!best || each->body || !best->body) ? each : best;
    }
    return best;
}

static bool has_traffic(const c_machine *m, const c_mark *since) {
    const bus_log *log = m->parser->log;
    bool has = log->bytes.size != since->bytes || m->transfer.is_open != since->transfer.is_open ||
               m->transfer.awaits_address != since->transfer.awaits_address;
    for (size_t i = since->entries; i < log->entries.count; i++) {
        has |= log->entries.items[i].action != BUS_SLEEP;
    }
    return has;
}

/* A body that shows no traffic may make it by means that we cannot follow, such as pins. */
static c_value call_visible(c_machine *m, const c_call *call, const c_function *function) {
    const c_mark mark = c_mark_now(m);
    c_value result = c_run_function(m, function, call->arguments, call->count);
    if (!m->failed && has_traffic(m, &mark)) {
        return result;
    }
    const char *name = call->name->text;
    if (!sounds_like_writing(name) && !sounds_like_reading(name) && !c_name_has(name, bus_words)) {
        return result;
    }
    c_go_back(m, &mark);
    if (c_call_bus_event(m, call, &result) || call_by_parameters(m, call, function, &result)) {
        return result;
    }
    bus_role roles[C_ARGUMENTS_MAX];
    if (!is_stub(function) && c_roles_by_flag(m, call->count, roles) &&
        call_with_roles(m, call, c_access_of(call->name, call->arguments, roles, call->count),
                        &result)) {
        return result;
    }
    result = c_run_function(m, function, call->arguments, call->count);
    if (sounds_like_writing(name) && !is_about_others(call)) {
        c_skip(m, call->name, true, "%s(), in which no write was found", name);
    }
    return result;
}

c_value c_make_call(c_machine *m, const c_call *call) {
    c_value result = {C_UNKNOWN, true, .token = call->name};
    const c_function *function = function_for(m, call);
    if ((!function && call_built_in(m, call, &result)) || m->dry ||
        c_call_known_interface(m, call, &result)) {
        return result;
    }
    result = (c_value){C_UNKNOWN, true, .token = call->name};
    if (call_sleep(m, call)) {
        return result;
    }
    if (function && function->body) {
        return call_visible(m, call, function);
    }
    if (c_call_bus_event(m, call, &result) ||
        (function && call_by_parameters(m, call, function, &result)) ||
        call_by_arguments(m, call, &result)) {
        return result;
    }
    if (c_name_has(call->name->text, bus_words) &&
        c_name_has(call->name->text, " write transfer xfer send transmit ")) {
        c_fail(m, call->name, "what %s() sends cannot be told from here, and needs running",
               call->name->text);
    }
    for (size_t i = 0; i < call->count && !c_name_has(call->name->text, " print "); i++) {
        c_forget(m, call->arguments[i], call->name);
    }
    c_skip(m, call->name, sounds_like_writing(call->name->text) && !is_about_others(call),
           "%s(), which is not in sight", call->name->text);
    return (c_value){C_UNKNOWN, true, .token = call->name};
}

// NOLINTEND(misc-no-recursion)
