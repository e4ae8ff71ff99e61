#include "frontend/engine/replay/player.h"

#include "frontend/base/limits.h"
#include "frontend/engine/recording/recorder.h"
#include "frontend/engine/report/log.h"

#include <string.h>

enum {
    LOCK_CLOCKS = 8 * 1080000, /* within which a clean signal locks */
    SETTLE_CLOCKS = 2 * 1080000,
    STEP_CLOCKS = 1728,
    RESET_CLOCKS = 5000 * LL_CLOCKS_PER_US,
    SUBADDRESSES = 256,    /* between looks at the output files */
    DIFFERENCES_SHOWN = 8, /* of one read */
};

typedef struct player {
    const bus_log *log;
    const char *name;
    ll_rig *rig;
    ll_board *board;
    ll_chip *chip;
    run_log *printer;
    replay_tally *tally;
    io_error *error;
    unsigned last_read;       /* the subaddress behind the byte that comes next */
    uint64_t patience_clocks; /* left for waiting on a status that a log without times shows */
} player;

static void observe(void *user, const ll_event *event) {
    player *p = user;
    if (event->kind == LL_EVENT_READ &&
        ll_locate(event->chip, (uint8_t)event->address).space == event->space) {
        p->last_read = (uint8_t)event->address;
    }
}

static bool pass(player *p, uint64_t clocks) {
    ll_rig_run(p->rig, clocks);
    return rig_ok(p->rig, p->error);
}

static bool pass_until(player *p, const bus_entry *entry, double seconds) {
    if (!(seconds * LL_CLOCK_HZ <= (double)LIMIT_RUN_CLOCKS)) {
        return io_fail(
            p->error,
            "%s:%zu: this comes more than %d hours after the start, which is the limit of a run",
            p->name, entry->line, LIMIT_RUN_HOURS);
    }
    uint64_t now = ll_board_clock(p->board);
    uint64_t clock = seconds > 0 ? (uint64_t)(seconds * LL_CLOCK_HZ) : 0;
    return clock <= now || pass(p, clock - now);
}

static bool is_settled(const player *p) {
    ll_status status = {.size = sizeof status};
    ll_channel_status(p->chip, 1, &status);
    return status.colour_lock || !status.running;
}

/* The bits of a register that have either access. */
static uint8_t bits_with(const player *p, unsigned subaddress, ll_access one, ll_access other) {
    const ll_model *model = ll_chip_model(p->chip);
    const ll_location at = ll_locate(p->chip, (uint8_t)subaddress);
    ll_field field = {.size = sizeof field};
    unsigned bits = 0;
    for (size_t i = 0; ll_model_field(model, at.space, at.address, i, &field); i++) {
        if (field.access == one || field.access == other) {
            bits |= ((1U << field.bits) - 1) << field.shift;
        }
    }
    return (uint8_t)bits;
}

static bool find_register(const player *p, unsigned subaddress, ll_register *reg) {
    const ll_location at = ll_locate(p->chip, (uint8_t)subaddress);
    return ll_model_register(ll_chip_model(p->chip), at.space, at.address, reg);
}

/* The bits of a register that a write sets and a read shows; none for a port. */
static uint8_t stored_bits(const player *p, unsigned subaddress) {
    ll_register reg = {.size = sizeof reg};
    if (!find_register(p, subaddress, &reg) || reg.is_port) {
        return 0;
    }
    uint8_t bits = bits_with(p, subaddress, LL_ACCESS_READ_WRITE, LL_ACCESS_FIXED);
    return (uint8_t)(bits ? bits | reg.reserved_bits : 0);
}

/* Without times, a status that the chip has not reached yet is taken as a wait for it. */
static bool wait_for_status(player *p, uint8_t subaddress, uint8_t wanted) {
    uint8_t status_bits = (uint8_t)~stored_bits(p, subaddress);
    while (!p->log->is_timed && p->patience_clocks >= STEP_CLOCKS && !is_settled(p) &&
           ((ll_peek(p->chip, 1, subaddress) ^ wanted) & status_bits) != 0) {
        p->patience_clocks -= STEP_CLOCKS;
        if (!pass(p, STEP_CLOCKS)) {
            return false;
        }
    }
    return true;
}

static void tell(player *p, replay_difference found, const char *difference) {
    if (p->tally->differences.count < REPLAY_DIFFERENCES_MAX) {
        *IO_PUSH(&p->tally->differences) = found;
    }
    char *text = io_format("    DIFFERS from %s:%zu: %s\n", p->name, found.line, difference);
    log_print(p->printer, text);
    free(text);
}

static void tell_byte(player *p, const bus_entry *entry, unsigned subaddress, uint8_t logged,
                      uint8_t got) {
    char theirs[400];
    char ours[400];
    const ll_location at = ll_locate(p->chip, (uint8_t)subaddress);
    const ll_model *model = ll_chip_model(p->chip);
    ll_register_text(model, at.space, at.address, logged, logged ^ got, theirs, sizeof theirs);
    ll_register_text(model, at.space, at.address, got, logged ^ got, ours, sizeof ours);
    char *text = io_format("%02Xh\n      log    %02X  %s\n      model  %02X  %s", subaddress,
                           logged, theirs, got, ours);
    tell(p, (replay_difference){entry->line, false, (uint8_t)subaddress, logged, got}, text);
    free(text);
}

static void receive(player *p, const bus_entry *entry, const uint8_t *logged, size_t count) {
    size_t differing = 0;
    for (size_t i = 0; i < count; i++) {
        /* The chip fetches each byte as the one before it is acknowledged. */
        unsigned subaddress = p->last_read;
        uint8_t got = ll_rig_receive(p->rig, i + 1 < count);
        if (logged && logged[i] != got && differing++ < DIFFERENCES_SHOWN) {
            tell_byte(p, entry, subaddress, logged[i], got);
        }
    }
    p->tally->compared += logged ? 1U : 0U;
    p->tally->differing += differing != 0;
}

static void expect_in_vector(const player *p, const uint8_t *bytes, size_t count) {
    run_recorder *recorder = session_recorder(rig_session(p->rig));
    if (recorder) {
        recorder_expect(recorder, bytes, bytes ? count : 0);
    }
}

static uint8_t address_of(const player *p, const bus_entry *entry) {
    return entry->address == BUS_ANY_ADDRESS ? ll_chip_address(p->chip) : entry->address;
}

static bool send_message(player *p, const bus_entry *entry) {
    const uint8_t *bytes = bus_entry_bytes(p->log, entry);
    if (entry->action == BUS_READ) {
        expect_in_vector(p, bytes, entry->count);
    }
    bool answered = ll_rig_start(p->rig, address_of(p, entry),
                                 entry->action == BUS_READ ? LL_I2C_READ : LL_I2C_WRITE);
    /* A kernel's trace says that a transfer failed, but not on which byte. */
    if (answered && entry->answer == BUS_UNANSWERED && entry->action == BUS_WRITE &&
        ll_refuses(p->chip, bytes, entry->count)) {
        p->tally->compared++;
        for (size_t i = 0; i < entry->count && ll_rig_send(p->rig, bytes[i]); i++) {
        }
        /* Such a byte may start a reset, and a log without times does not show the wait. */
        ll_rig_run(p->rig, p->log->is_timed ? 0 : RESET_CLOCKS);
        return false;
    }
    if (entry->answer != BUS_ANSWER_UNKNOWN && answered != (entry->answer == BUS_ANSWERED)) {
        p->tally->compared++;
        p->tally->differing++;
        tell(p, (replay_difference){entry->line, true, 0, !answered, answered},
             answered ? "the model acknowledges, but the real chip did not; check its power, reset "
                        "and address strap"
                      : "the real chip acknowledged, but the model does not");
        return false;
    }
    if (answered && entry->action == BUS_READ) {
        receive(p, entry, bytes, entry->count);
    }
    for (size_t i = 0; answered && entry->action == BUS_WRITE && i < entry->count; i++) {
        answered = ll_rig_send(p->rig, bytes[i]);
    }
    return answered;
}

static void modify(player *p, const bus_entry *entry) {
    const uint8_t *bytes = bus_entry_bytes(p->log, entry);
    uint8_t value = 0;
    if (ll_i2c_read(p->board, address_of(p, entry), bytes[0], &value, 1) == LL_OK) {
        value = (uint8_t)((value & ~bytes[1]) | (bytes[2] & bytes[1]));
        ll_i2c_write(p->board, address_of(p, entry), bytes[0], &value, 1);
    }
}

static bool is_for_chip(const player *p, const bus_entry *entry) {
    const ll_model_info *info = ll_model_describe(ll_chip_model(p->chip));
    return memchr(info->addresses, address_of(p, entry), info->address_count);
}

/* `end` is past the transfer's last message. */
static bool play_transfer(player *p, const bus_entry *entry, const bus_entry *end) {
    const bus_entry *log_end = IO_END(&p->log->entries);
    const bus_entry *read = entry + 1;
    if (entry->action == BUS_WRITE && entry->count == 1 && read < log_end &&
        read->action == BUS_READ && bus_entry_bytes(p->log, read) &&
        !wait_for_status(p, *bus_entry_bytes(p->log, entry), *bus_entry_bytes(p->log, read))) {
        return false;
    }
    p->tally->transfers++;
    if (entry->action == BUS_MODIFY) {
        modify(p, entry);
        return true;
    }
    while (entry < end && send_message(p, entry)) {
        entry++;
    }
    ll_rig_stop(p->rig);
    return rig_ok(p->rig, p->error);
}

static bool play_traffic(player *p) {
    const bus_entry *first = p->log->entries.items;
    const bus_entry *log_end = first + p->log->entries.count;
    for (const bus_entry *entry = first, *end = first; entry < log_end; entry = end) {
        for (end++; end < log_end && end->follows; end++) {
        }
        bool ok = true;
        if (entry->action == BUS_SLEEP) {
            ok = pass_until(p, entry,
                            (double)ll_board_clock(p->board) / LL_CLOCK_HZ + entry->seconds);
        } else if (!is_for_chip(p, entry)) {
            p->tally->foreign++;
        } else {
            ok = pass_until(p, entry, entry->seconds - first->seconds) &&
                 play_transfer(p, entry, end);
        }
        if (!ok) {
            return false;
        }
    }
    return true;
}

static bool settle(player *p) {
    for (uint64_t clocks = 0; clocks < LOCK_CLOCKS && !is_settled(p); clocks += STEP_CLOCKS) {
        if (!pass(p, STEP_CLOCKS)) {
            return false;
        }
    }
    return pass(p, SETTLE_CLOCKS);
}

/* The bits that depend on the moment of a read: those that move while the signal is steady. */
static bool find_moving_bits(player *p, uint8_t moving[SUBADDRESSES]) {
    enum { LOOK_CLOCKS = 7 * STEP_CLOCKS + 101 };
    uint8_t first[SUBADDRESSES];
    for (uint64_t clocks = 0; clocks <= SETTLE_CLOCKS; clocks += LOOK_CLOCKS) {
        for (unsigned i = 0; i < SUBADDRESSES; i++) {
            uint8_t value = ll_peek(p->chip, 1, (uint8_t)i);
            first[i] = clocks == 0 ? value : first[i];
            moving[i] |= value ^ first[i];
        }
        if (!pass(p, LOOK_CLOCKS)) {
            return false;
        }
    }
    return true;
}

/* They tell of a past that a dump does not have. */
static uint8_t latched_bits(const player *p, unsigned subaddress) {
    return bits_with(p, subaddress, LL_ACCESS_WRITE_1_CLEARS, LL_ACCESS_READ_CLEARS);
}

static bool is_comparable(const player *p, unsigned subaddress) {
    ll_register reg = {.size = sizeof reg};
    return find_register(p, subaddress, &reg) && !reg.is_port;
}

/* A dump is a state: write what differs from the chip's own, let it lock, then compare it all. */
static bool play_dump(player *p) {
    const bus_entry *end = IO_END(&p->log->entries);
    uint8_t address = ll_chip_address(p->chip);
    for (const bus_entry *entry = p->log->entries.items; entry < end; entry++) {
        const uint8_t *cell = bus_entry_bytes(p->log, entry);
        uint8_t bits = is_for_chip(p, entry) ? stored_bits(p, cell[0]) : 0;
        if (((ll_peek(p->chip, 1, cell[0]) ^ cell[1]) & bits) != 0) {
            p->tally->transfers++;
            ll_i2c_write(p->board, address, cell[0], (uint8_t[]){cell[1] & bits}, 1);
        }
    }
    uint8_t moving[SUBADDRESSES] = {0};
    if (!settle(p) || !find_moving_bits(p, moving)) {
        return false;
    }
    for (const bus_entry *entry = p->log->entries.items; entry < end; entry++) {
        const uint8_t *cell = bus_entry_bytes(p->log, entry);
        uint8_t ignored = moving[cell[0]] | latched_bits(p, cell[0]);
        uint8_t got = (uint8_t)((ll_peek(p->chip, 1, cell[0]) & ~ignored) | (cell[1] & ignored));
        if (!is_for_chip(p, entry) || !is_comparable(p, cell[0])) {
            continue;
        }
        p->tally->compared++;
        if (got != cell[1]) {
            p->tally->differing++;
            tell_byte(p, entry, cell[0], cell[1], got);
        }
    }
    return true;
}

bool replay_play(const bus_log *log, const char *name, ll_rig *rig, FILE *stream,
                 replay_tally *tally, io_error *error) {
    ll_board *board = ll_rig_board(rig);
    player p = {log,
                name,
                rig,
                board,
                ll_board_chip(board, 0),
                log_start(board, stream, true),
                tally,
                error,
                .patience_clocks = 4 * (uint64_t)LOCK_CLOCKS};
    *tally = (replay_tally){0};
    ll_observer_add(board, observe, &p);
    bool ok =
        pass(&p, 0) && (log->format == BUS_DUMP ? play_dump(&p) : play_traffic(&p) && settle(&p));
    ll_observer_remove(board, observe, &p);
    log_stop(p.printer);
    return ok;
}
