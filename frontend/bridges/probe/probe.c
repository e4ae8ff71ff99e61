#include "frontend/bridges/probe/internal.h"

#include "frontend/base/printable.h"
#include "frontend/base/words.h"
#include "frontend/bridges/live/live.h"
#include "frontend/platform/output.h"

#include <string.h>

#define RESULT_PATH "linelock-probe.txt"

const flag_spec probe_options[] = {
    {"bus", 0, FLAG_NUMBER, "N", "the number in /dev/i2c-N; it must be given", .max = 0xFFFFF},
    {"result", 'o', FLAG_PATH, "FILE", "where to write every transfer and answer (" RESULT_PATH ")",
     .writes = true},
    {"yes", 'y', .help = "write to the chip without asking"},
    {0},
};

static const chip_family families[] = {
    /* SLES209E: the indirect registers unlock the patch RAM, 7Eh loads it and 7Fh runs it. On the
     * first TVP5150, 05h is a software reset. */
    {
        .chips = {"tvp5150am1", "tvp5150a", "tvp5151"},
        .questionnaire = "vectors/probe/tvp5150.json",
        .identity = {0x80, 0x82},
        .never_written = {{0x05, 0x05}, {0x21, 0x24}, {0x7E, 0x7F}},
        .memory = {0xC3, 0xC4, 0xC5, .enable = 0xCF, .idle = {0xD0, 0xFC}, .bytes = 512},
    },
};

typedef struct probe {
    const flag_set *arguments;
    const probe_console *console;
    flag_set rig_flags;
    ll_rig *rig;
    const ll_model_info *chip;
    vec_file *file;
    const vec_vector *vector;
    io_output *result;
    chip_pair pair;
    chip_backup backup;
    probe_tally tally;
} probe;

/* ---- Before the bus is opened ---- */

/* --name is for our vector, and not for the rig. */
static bool open_model(probe *self, io_error *error) {
    const flag_set *given = self->arguments;
    if (!flag_given(given, "bus") || !flag_given(given, "address")) {
        return io_fail(error, "give the real chip's --bus and --address; neither has a default");
    }
    if (flag_given(given, "restore") || io_is_dash(flag_text(given, "result", ""))) {
        return io_fail(error, "the model begins at reset, and the result goes to a file");
    }
    self->rig_flags =
        (flag_set){given->command, .values = io_alloc(given->value_count, sizeof(flag_value))};
    for (size_t i = 0; i < given->value_count; i++) {
        if (strcmp(given->values[i].option->name, "name") != 0) {
            self->rig_flags.values[self->rig_flags.value_count++] = given->values[i];
        }
    }
    if (!(self->rig = rig_open(&self->rig_flags, (session_console){0}, error))) {
        return false;
    }
    self->chip = ll_model_describe(ll_chip_model(ll_rig_chip(self->rig)));
    for (size_t i = 0; i < IO_COUNT(families); i++) {
        if (io_find_word(self->chip->name, families[i].chips) >= 0) {
            self->backup.family = &families[i];
            return true;
        }
    }
    return io_fail(error, "the %s cannot be probed, since its state could not be put back",
                   self->chip->name);
}

static bool load_vector(probe *self, io_error *error) {
    const char *given = self->arguments->operands[0], *own = self->backup.family->questionnaire;
    char *path = given ? io_copy_text(given) : io_data_path(own);
    if (!path) {
        return io_fail(error, "%s is missing from this copy of linelock", own);
    }
    self->file = vec_load(path, error);
    free(path);
    if (!self->file ||
        !(self->vector = vec_choose(self->file, flag_text(self->arguments, "name", NULL), error))) {
        return false;
    }
    const char *chip = ll_model_describe(self->vector->chips[0].model)->name;
    if (self->vector->chip_count > 1 || io_find_word(chip, self->backup.family->chips) < 0) {
        return io_fail(error, "%s: it is not for one chip of the %s's family", self->vector->name,
                       self->chip->name);
    }
    return questions_check(self->vector, &self->backup, error);
}

/* ---- Before anything is written ---- */

static bool has_identity(const char *chip, subaddress_range range, const uint8_t *bytes) {
    bool matches = true;
    for (unsigned i = range.first; i <= range.last; i++) {
        ll_register reg = {sizeof reg};
        matches &= ll_model_register(ll_model_find(chip), LL_SPACE_DIRECT, i, &reg) &&
                   reg.reset_value == bytes[i - range.first];
    }
    return matches;
}

static bool check_identity(probe *self, io_error *error) {
    const subaddress_range range = self->backup.family->identity;
    const size_t count = range.last + 1U - range.first;
    uint8_t bytes[SUBADDRESSES];
    if (!pair_read(&self->pair, range.first, bytes, count, error)) {
        return false;
    }
    if (has_identity(self->chip->name, range, bytes)) {
        return true;
    }
    io_error_set(error, "%s: the chip at %02Xh is no %s: from %02Xh it reads", self->pair.path,
                 self->pair.address, self->chip->name, range.first);
    for (size_t i = 0; i < count; i++) {
        io_error_append(error, " %02X", bytes[i]);
    }
    for (const char *const *chip = self->backup.family->chips; *chip; chip++) {
        if (has_identity(*chip, range, bytes)) {
            io_error_append(error, "; give --chip %s", *chip);
        }
    }
    return false;
}

static bool ask_consent(probe *self, io_error *error) {
    if (flag_given(self->arguments, "yes")) {
        return true;
    }
    size_t count = 0;
    for (size_t i = 0; i < SUBADDRESSES; i++) {
        count += self->backup.is_written[i];
    }
    fprintf(self->console->messages,
            "A %s answers at %02Xh on %s.\nIts registers will be set to their reset values, %zu "
            "addresses will be written (reserved ones too, if the\nvector says so), and then all "
            "will be "
            "put back. Its outputs will stop and start meanwhile.\nGo on? [y/N] ",
            self->chip->title, self->pair.address, self->pair.path, count);
    fflush(self->console->messages);
    static const char *const agreement[] = {"y", "yes", NULL};
    char answer[16] = "";
    const int64_t asked_ns = live_wall_ns();
    if (fgets(answer, sizeof answer, self->console->answers)) {
        answer[strcspn(answer, "\r\n")] = '\0';
    } else {
        fputc('\n', self->console->messages);
    }
    self->pair.origin_ns +=
        live_wall_ns() - asked_ns; /* the model need not live through the wait */
    return io_find_word(answer, agreement) >= 0 ||
           io_fail(error, "nothing was written; --yes does not ask");
}

static bool begin_result(probe *self, io_error *error) {
    if (!(self->result =
              io_output_open(flag_text(self->arguments, "result", RESULT_PATH), error))) {
        return false;
    }
    static const char *const described[] = {"standard", "no-signal", "monochrome",
                                            "vbi",      "set",       NULL};
    FILE *log = io_output_stream(self->result);
    fprintf(log, "# linelock %s probe. To repeat it on the model:\n#   linelock replay FILE",
            ll_version());
    for (size_t i = 0; i < self->rig_flags.value_count; i++) {
        const flag_value *value = &self->rig_flags.values[i];
        if (io_find_word(value->option->name, described) >= 0) {
            char *text = io_make_one_line(io_copy_text(io_path_name(value->text)));
            fprintf(log, *text ? " --%s '%s'" : " --%s%s", value->option->name, text);
            free(text);
        }
    }
    fprintf(log, " --chip %s\n", self->chip->name);
    return true;
}

/* ---- The run ---- */

static void print_tally(const probe *self, FILE *stream, const char *prefix) {
    fprintf(stream, "%sAnswers that differ: %zu of %zu.", prefix, self->tally.differences,
            self->tally.answers);
    if (self->tally.steps_left_out > 0) {
        fprintf(stream, " Steps left out, as not on the bus: %zu.", self->tally.steps_left_out);
    }
    fputc('\n', stream);
}

/* Whatever goes wrong, the registers are put back and the answers so far are kept. */
static bool question_chip(probe *self, io_error *error) {
    io_error later;
    FILE *results = self->console->results;
    self->console->defer_signals();
    self->pair.is_interrupted = self->console->is_interrupted;
    const bool has_asked = backup_clear_chip(&self->backup, &self->pair, error) &&
                           questions_ask(self->vector, &self->pair, results, &self->tally, error);
    if (!has_asked) {
        fprintf(self->pair.log, "# Cut short\n");
    }
    const bool is_restored = backup_restore(&self->backup, &self->pair, &later);
    if (is_restored) {
        fputs("The registers are as they were.\n", results);
    } else {
        fprintf(self->console->messages, "linelock: %s\n",
                has_asked ? "the questions were all asked" : error->message);
        io_error_set(error, "the registers could not all be put back, so reset the chip: %s",
                     later.message);
    }
    print_tally(self, self->pair.log, "# ");
    print_tally(self, results, "");
    const bool is_saved = io_output_finish(self->result, has_asked && is_restored ? error : &later);
    self->result = NULL;
    if (is_saved) {
        fprintf(results, "The result is in %s.\n",
                flag_text(self->arguments, "result", RESULT_PATH));
    }
    return has_asked && is_restored && is_saved;
}

io_status probe_run(const flag_set *arguments, const probe_console *console, io_error *error) {
    probe self = {arguments, console, .pair = {.fd = -1}};
    const bool ok =
        open_model(&self, error) && load_vector(&self, error) && begin_result(&self, error) &&
        pair_open(&self.pair, (unsigned)flag_number(arguments, "bus", 0), self.rig,
                  io_output_stream(self.result), error) &&
        check_identity(&self, error) && ask_consent(&self, error) &&
        backup_registers(&self.backup, &self.pair, error) && question_chip(&self, error);
    pair_close(&self.pair);
    io_output_discard(self.result);
    ll_rig_discard(self.rig);
    vec_free(self.file);
    free(self.rig_flags.values);
    return !ok ? STATUS_BAD_INPUT : self.tally.differences > 0 ? STATUS_FAILED : STATUS_OK;
}
