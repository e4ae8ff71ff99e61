/* Events go to a temporary file as they come. Saving turns them into steps. */
#include "frontend/engine/recording/recorder.h"

#include "frontend/base/json_writer.h"
#include "frontend/base/memory.h"
#include "frontend/engine/input/source.h"
#include "frontend/engine/recording/transcript.h"
#include "frontend/platform/output.h"
#include "frontend/platform/spool.h"

#include <string.h>

#define BUS_PINS (LL_PIN_SCL | LL_PIN_SDA)

struct run_recorder {
    ll_board *board;
    runner *run;
    cJSON *head; /* the vector without its name and steps */
    unsigned own_address;
    FILE *spool;
    uint64_t spool_bytes;
    bool bus_is_on_pins; /* then their levels are recorded, and not the bytes that they make */
};

static void add(run_recorder *recorder, transcript_entry entry, const void *text) {
    fwrite(&entry, sizeof entry, 1, recorder->spool);
    if (text) {
        fwrite(text, 1, entry.text_bytes, recorder->spool);
    }
    recorder->spool_bytes += sizeof entry + entry.text_bytes;
}

static transcript_entry entry_now(const run_recorder *recorder, transcript_kind kind) {
    uint64_t now = ll_board_clock(recorder->board);
    return (transcript_entry){.kind = kind, .clock = now, .end_clock = now};
}

/* Deletes the step. */
static void add_step(run_recorder *recorder, cJSON *step, uint64_t first_clock) {
    char *text = json_to_text(step);
    transcript_entry entry = entry_now(recorder, TRANSCRIPT_STEP);
    entry.clock = first_clock;
    entry.text_bytes = (uint32_t)strlen(text);
    add(recorder, entry, text);
    free(text);
    cJSON_Delete(step);
}

static void observe(void *user, const ll_event *event) {
    run_recorder *recorder = user;
    if (recorder->bus_is_on_pins) {
        recorder->bus_is_on_pins = event->kind != LL_EVENT_STOP;
        return;
    }
    if (event->kind != LL_EVENT_START && event->kind != LL_EVENT_BYTE &&
        event->kind != LL_EVENT_STOP) {
        return;
    }
    transcript_entry entry = entry_now(user, event->kind == LL_EVENT_START  ? TRANSCRIPT_START
                                             : event->kind == LL_EVENT_BYTE ? TRANSCRIPT_BYTE
                                                                            : TRANSCRIPT_STOP);
    entry.value = event->value;
    entry.flag = event->acknowledged;
    add(user, entry, NULL);
}

static void add_bus(run_recorder *recorder, uint32_t rate_hz, bool waits_for_stretch) {
    transcript_entry entry = entry_now(recorder, TRANSCRIPT_BUS);
    entry.value = rate_hz;
    entry.flag = waits_for_stretch;
    add(recorder, entry, NULL);
}

/* ---- Following a runner ---- */

static void follow_step(void *user, const vec_step *step, uint64_t first_clock) {
    if (step->action == VEC_BUS) {
        add_bus(user, step->bus.rate_hz, step->bus.waits_for_stretch);
        return;
    }
    if (step->action == VEC_PINS && step->pins.mask & BUS_PINS) {
        ((run_recorder *)user)->bus_is_on_pins = true;
    }
    cJSON *json;
    if (step->action == VEC_INPUT) {
        json = input_step_to_json(step);
    } else {
        json = cJSON_Duplicate(step->origin.node, true);
        static const char *const placing[] = {"at", "on", "channel"};
        for (size_t i = 0; i < IO_COUNT(placing); i++) {
            cJSON_Delete(cJSON_DetachItemViaPointer(json, (cJSON *)json_member(json, placing[i])));
        }
        vec_add_target(json, step);
    }
    add_step(user, json, first_clock);
}

static uint64_t mark(void *user) {
    return ((run_recorder *)user)->spool_bytes;
}

static void go_back(void *user, uint64_t spool_bytes) {
    run_recorder *recorder = user;
    recorder->spool_bytes = spool_bytes;
    fseeko(recorder->spool, (off_t)spool_bytes, SEEK_SET);
}

/* ---- Recorders ---- */

run_recorder *recorder_follow(runner *run, io_error *error) {
    const vec_vector *vector = runner_vector(run);
    ll_board *board = runner_board(run);
    run_recorder *recorder = io_alloc(1, sizeof *recorder);
    recorder->board = board;
    recorder->run = run;
    recorder->own_address = vector->chips[0].address;
    recorder->head = cJSON_CreateObject();
    vec_add_chips(recorder->head, vector->chips, vector->chip_count);
    cJSON_AddItemToObject(recorder->head, "input", input_to_json(vector->input));
    runner_add_hooks(
        run, &(run_hooks){.user = recorder, .outside = follow_step, .mark = mark, .back = go_back});
    recorder->spool = io_spool_open(error);
    if (recorder->spool && ll_observer_add(board, observe, recorder) == LL_OK) {
        return recorder;
    }
    if (recorder->spool) {
        io_error_set(error, "the board has too many observers to be recorded");
    }
    recorder_free(recorder);
    return NULL;
}

void recorder_free(run_recorder *recorder) {
    if (!recorder) {
        return;
    }
    ll_observer_remove(recorder->board, observe, recorder);
    runner_remove_hooks(recorder->run, recorder);
    if (recorder->spool) {
        fclose(recorder->spool);
    }
    cJSON_Delete(recorder->head);
    free(recorder);
}

void recorder_expect(run_recorder *recorder, const uint8_t *bytes, size_t count) {
    transcript_entry entry = entry_now(recorder, TRANSCRIPT_EXPECT);
    entry.text_bytes = (uint32_t)count;
    add(recorder, entry, bytes);
}

void recorder_set_pins(run_recorder *recorder, ll_chip *chip, ll_pins in) {
    const ll_pins before = ll_chip_inputs(chip);
    recorder->bus_is_on_pins |= ((before ^ in) & BUS_PINS) != 0;
    ll_set_pins(chip, in);
    const ll_pins levels = ll_chip_inputs(chip);
    if (levels == before) {
        return;
    }
    vec_step step = {0};
    while (ll_board_chip(recorder->board, step.chip) != chip) {
        step.chip++;
    }
    cJSON *json = cJSON_CreateObject();
    if (vec_add_pins(json, ll_chip_model(chip),
                     (vec_pins){.mask = before ^ levels, .levels = levels})) {
        vec_add_target(json, &step);
        add_step(recorder, json, ll_board_clock(recorder->board));
    } else {
        cJSON_Delete(json);
    }
}

void recorder_pause_transfer(run_recorder *recorder, uint64_t first_clock) {
    const uint64_t clocks = ll_board_clock(recorder->board) - first_clock;
    if (clocks > 0) {
        cJSON *step = cJSON_CreateObject();
        cJSON_AddNumberToObject(cJSON_AddObjectToObject(step, "run"), "clocks", (double)clocks);
        add_step(recorder, step, first_clock);
    }
}

void recorder_follow_master(run_recorder *recorder) {
    recorder->bus_is_on_pins = false;
}

ll_result recorder_configure_bus(run_recorder *recorder, uint32_t rate_hz, bool waits_for_stretch) {
    ll_result result = ll_i2c_configure(recorder->board, rate_hz, waits_for_stretch);
    if (result == LL_OK) {
        add_bus(recorder, rate_hz, waits_for_stretch);
    }
    return result;
}

static void print_member(FILE *stream, const char *key, const cJSON *value) {
    char *text = json_to_text(value);
    fprintf(stream, "  \"%s\": %s,\n", key, text);
    free(text);
}

static bool print_steps(run_recorder *recorder, FILE *stream) {
    transcript *script = transcript_new(stream, recorder->own_address);
    bool read = fflush(recorder->spool) == 0 && !ferror(recorder->spool) &&
                fseeko(recorder->spool, 0, SEEK_SET) == 0;
    for (uint64_t at = 0; read && at < recorder->spool_bytes;) {
        transcript_entry entry = {0};
        read = fread(&entry, sizeof entry, 1, recorder->spool) == 1;
        char *text = io_alloc((size_t)entry.text_bytes + 1, 1);
        read = read && fread(text, 1, entry.text_bytes, recorder->spool) == entry.text_bytes;
        if (read) {
            transcript_add(script, &entry, text);
        }
        free(text);
        at += sizeof entry + entry.text_bytes;
    }
    transcript_finish(script, ll_board_clock(recorder->board));
    return fseeko(recorder->spool, (off_t)recorder->spool_bytes, SEEK_SET) == 0 && read;
}

bool recorder_save(run_recorder *recorder, const char *path, const char *name, io_error *error) {
    io_output *output = io_output_open(path, error);
    if (!output) {
        return false;
    }
    FILE *stream = io_output_stream(output);
    fprintf(stream, "{\n  \"format\": %d,\n", VEC_FORMAT);
    if (name) {
        cJSON *text = cJSON_CreateString(name);
        print_member(stream, "name", text);
        cJSON_Delete(text);
    }
    for (const cJSON *member = recorder->head->child; member; member = member->next) {
        print_member(stream, member->string, member);
    }
    fputs("  \"steps\": [", stream);
    if (!print_steps(recorder, stream)) {
        io_output_discard(output);
        return io_fail(error, "%s: the recording's temporary file failed; is the disk full?", path);
    }
    fputs("\n  ]\n}\n", stream);
    return io_output_finish(output, error);
}
