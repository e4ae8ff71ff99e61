/* The rig, through its public header. Register values are those of SLES209E. */
#include "frontend/engine/rig/rig.h"
#include "frontend/base/memory.h"
#include "frontend/platform/input.h"
#include "tests/support/test.h"

#include <linelock/probe.h>
#include <linelock/rig.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

enum { CHIP = 0x5C, STATUS = 0x88, LOCKED = 0x06, FIFTY_HZ = 0x20, PAL_FRAME = 625 * 1728 };

static ll_rig *open_rig(const char *flags) {
    char error[300];
    ll_rig *rig = ll_rig_open(flags, error, sizeof error);
    ck_assert_msg(rig, "%s", error);
    return rig;
}

static void put(ll_rig *rig, uint8_t subaddress, uint8_t value) {
    ck_assert_int_eq(ll_rig_transfer(rig, CHIP, (uint8_t[]){subaddress, value}, 2, NULL, 0), LL_OK);
}

static uint8_t get(ll_rig *rig, uint8_t subaddress) {
    uint8_t value = 0;
    ck_assert_int_eq(ll_rig_transfer(rig, CHIP, &subaddress, 1, &value, 1), LL_OK);
    return value;
}

static void run_frames(ll_rig *rig, unsigned frames) {
    ll_rig_run(rig, frames * ll_rig_frame_clocks(rig));
}

static void expect_same_files(const char *first, const char *second) {
    io_error error;
    size_t sizes[2];
    void *a = io_read_file(first, SIZE_MAX / 2, &sizes[0], &error);
    void *b = io_read_file(second, SIZE_MAX / 2, &sizes[1], &error);
    ck_assert(a && b && sizes[0] > 0);
    ck_assert_uint_eq(sizes[0], sizes[1]);
    ck_assert_bytes_eq(a, b, sizes[0]);
    free(a);
    free(b);
}

/* The vector in run.json passes, and gives the bytes of run.656. */
static void expect_vector_repeats_run(void) {
    ll_rig *again = open_rig("--vector run.json -o again.656");

    ck_assert(session_run(rig_session(again), &(io_error){""}));
    ck_assert_int_eq(ll_rig_close(again), LL_RIG_PASSED);
    expect_same_files("run.656", "again.656");
}

static const char *const refusals[][2] = {
    {"--chp tvp5150am1", "did you mean --chip?"},
    {"--chip tvp515", "--chip: unknown value"},
    {"-p absent.y4m", "absent.y4m: No such file"},
    {"--vector absent.json", "absent.json: No such file"},
    {"-o a.656 -o absent/b.656", "absent/b.656: cannot write"},
    {"-w '03=09", "the quote is not closed"},
    {"stray", "unexpected argument \"stray\""},
    {"--channel 2", "has no channel 2"},
    {"--on 2", "no such chip"},
};
TEST_EACH(a_mistake_comes_back_as_a_message, IO_COUNT(refusals)) {
    char error[300];
    ck_assert_ptr_null(ll_rig_open(refusals[_i][0], error, sizeof error));
    ck_assert_contains(error, refusals[_i][1]);
    ck_assert_ptr_null(ll_rig_open(refusals[_i][0], NULL, 0));
    ck_assert_int_ne(access("a.656", F_OK), 0);
}

TEST(a_full_disk_breaks_the_rig_but_the_chip_still_answers) {
    ck_assert_int_eq(symlink("/dev/full", "full.656"), 0);
    ll_rig *rig = open_rig("-o full.656 -o other.656");
    run_frames(rig, 8);
    ck_assert(!ll_rig_ok(rig));
    ck_assert_uint_eq(ll_board_clock(ll_rig_board(rig)), 8 * PAL_FRAME);
    ck_assert_uint_eq(get(rig, 0x80), 0x51);
    ck_assert_int_eq(ll_rig_finish(rig), LL_RIG_ERROR);
    ck_assert_str_eq(ll_rig_error(rig), "full.656: cannot write: No space left on device");
    ck_assert_int_eq(ll_rig_close(rig), LL_RIG_ERROR);
    ck_assert_int_ne(access("other.656", F_OK), 0);
}

static void allocate_too_much(void *reached) {
    free(io_resize(NULL, SIZE_MAX, 2));
    *(bool *)reached = true;
}

TEST(running_out_of_memory_comes_back_to_the_guard) {
    bool reached = false;
    ck_assert(!io_guarded(allocate_too_much, &reached));
    ck_assert(!reached);
}

TEST(the_environment_follows_and_wins) {
    setenv("LINELOCK_FLAGS", "-s ntsc --address 5D --set stretch-us=1 -w 0A=22 --mine b", 1);
    const ll_rig_options options = {sizeof options, .own_flags = (const char *[]){"mine=", NULL}};
    ll_rig *rig = ll_rig_open_with("--no-signal --address 5C --set stretch-us=2 -w '09=11 0A=11' "
                                   "--mine a",
                                   &options, NULL, 0);
    ck_assert_ptr_nonnull(rig);
    ck_assert_uint_eq(ll_chip_address(ll_rig_chip(rig)), 0x5D);
    ck_assert_uint_eq(ll_rig_frame_clocks(rig), 525 * 1716);
    ck_assert_uint_eq(ll_peek(ll_rig_chip(rig), 1, 0x09), 0x11);
    ck_assert_uint_eq(ll_peek(ll_rig_chip(rig), 1, 0x0A), 0x22);
    ck_assert_str_eq(ll_rig_flag(rig, "mine", 1), "b");
    ll_rig_discard(rig);

    char error[100];
    ck_assert_ptr_null(ll_rig_open("", error, sizeof error));
    ck_assert_contains(error, "LINELOCK_FLAGS: unknown option --mine");
    unsetenv("LINELOCK_FLAGS");
}

TEST(changes_in_mid_run_take_effect_and_are_recorded) {
    ll_rig *rig = open_rig("-o run.656 --save-vector run.json --bus-rate 100000");
    run_frames(rig, 6);
    put(rig, 0x03, 0x09);
    ck_assert_uint_eq(get(rig, STATUS) & (LOCKED | FIFTY_HZ), LOCKED | FIFTY_HZ);
    ck_assert_int_eq(ll_rig_apply(rig, "--fault signal-loss,frames=4 --frames 3"), LL_RIG_PASSED);
    ck_assert_uint_eq(get(rig, STATUS) & LOCKED, 0);
    ck_assert_int_eq(ll_rig_apply(rig, "-s ntsc -p moving --frames 12"), LL_RIG_PASSED);
    ck_assert_uint_eq(get(rig, STATUS) & (LOCKED | FIFTY_HZ), LOCKED);
    ck_assert_int_eq(ll_rig_apply(rig, "--no-signal --connector AIP1A"), LL_RIG_PASSED);

    ck_assert_int_eq(ll_rig_apply(rig, "-p absent.png"), LL_RIG_ERROR);
    ck_assert_contains(ll_rig_error(rig), "absent.png");
    ck_assert_int_eq(ll_rig_steps(rig, "{\"wrte\": 3}"), LL_RIG_ERROR);
    ck_assert_contains(ll_rig_error(rig), "steps:1:");
    ck_assert(ll_rig_ok(rig));
    run_frames(rig, 3);
    ck_assert_uint_eq(get(rig, STATUS) & LOCKED, 0);
    ck_assert_int_eq(ll_rig_close(rig), LL_RIG_PASSED);
    expect_vector_repeats_run();
}

TEST(a_failed_expectation_gives_status_1) {
    ll_rig *rig = open_rig("");
    ck_assert_int_eq(ll_rig_steps(rig, "[{\"read\": \"80\", \"expect\": \"51 50\"}]"), 0);
    ck_assert_int_eq(ll_rig_steps(rig, "{\"read\": \"80\", \"expect\": \"52\"}"), LL_RIG_FAILED);
    ck_assert_contains(ll_rig_error(rig), "51");
    ck_assert_int_eq(ll_rig_close(rig), LL_RIG_FAILED);
}

static void hold(ll_rig *rig, ll_pins low, unsigned clocks) {
    while (clocks-- > 0) {
        ll_rig_tick(rig, LL_PINS_IDLE & ~low);
    }
}

static void bang_byte(ll_rig *rig, unsigned byte) {
    for (unsigned bit = 0; bit < 9; bit++) {
        const ll_pins sda = bit == 8 || byte & 0x80U >> bit ? 0 : LL_PIN_SDA;
        hold(rig, LL_PIN_SCL | sda, 2000);
        hold(rig, sda, 135);
        hold(rig, LL_PIN_SCL | sda, 20);
    }
}

TEST(a_reset_and_a_bit_banged_write_repeat_to_the_clock) {
    ll_rig *rig = open_rig("-o run.656 --save-vector run.json");
    hold(rig, LL_PIN_RESETB, 27000);
    hold(rig, 0, 27000);
    hold(rig, LL_PIN_SDA, 135);
    bang_byte(rig, CHIP << 1);
    bang_byte(rig, 0x03);
    bang_byte(rig, 0x09);
    hold(rig, LL_PIN_SCL | LL_PIN_SDA, 2000);
    hold(rig, LL_PIN_SDA, 135);
    hold(rig, 0, 5000);
    ck_assert_uint_eq(get(rig, 0x03), 0x09);
    ck_assert_int_eq(ll_rig_close(rig), LL_RIG_PASSED);
    expect_vector_repeats_run();
}

TEST(ticks_and_runs_give_the_script_the_same_clocks) {
    static const char script[] = "-w 03=09 --fault code-error,count=50,after=0.5 --lines 700";
    for (int by_ticks = 0; by_ticks < 2; by_ticks++) {
        char *flags = io_format("%s -o %d.656", script, by_ticks);
        ll_rig *rig = open_rig(flags);
        by_ticks ? hold(rig, 0, 2 * PAL_FRAME) : run_frames(rig, 2);
        ck_assert_int_eq(ll_rig_close(rig), LL_RIG_PASSED);
        free(flags);
    }
    expect_same_files("0.656", "1.656");
}

static void count_call(void *calls, const ll_diagnostic *diagnostic) {
    *(int *)calls += diagnostic->kind == LL_DRIVER_ERROR;
}

TEST(repeats_are_folded_and_strict_fails) {
    ll_rig *rig = open_rig("--strict --json --report report.json --read 80:2");
    int calls = 0;
    ll_rig_on_diagnostic(rig, count_call, &calls);
    for (int i = 0; i < 3; i++) {
        put(rig, 0x80, 0x00); /* read-only */
    }
    ll_diagnostic first = {sizeof first};
    uint64_t count = 0;
    ck_assert(ll_rig_diagnostic(rig, 0, &first, &count));
    ck_assert(first.kind == LL_DRIVER_ERROR && count == 3 && calls == 1);
    ck_assert_uint_eq(ll_rig_driver_errors(rig), 3);
    ck_assert_int_eq(ll_rig_close(rig), LL_RIG_FAILED);
    char *report = io_read_text("report.json", NULL, &(io_error){""});
    ck_assert_contains(report, "[81,80]");
    free(report);
}

TEST(the_last_picture_is_whole) {
    ll_rig *rig = open_rig("-s ntsc --colour 81,90,240 -w 03=09");
    ll_rig_frame frame = {sizeof frame};
    ck_assert(!ll_rig_picture(rig, 0, &frame));
    run_frames(rig, 10);
    ck_assert(ll_rig_picture(rig, 0, &frame));
    ck_assert(frame.width == 720 && frame.height == 480 && frame.count > 1);
    const size_t middle = 240 * 720 + 360;
    ck_assert(frame.y[middle] == 81 && frame.cb[middle / 2] == 90 && frame.cr[middle / 2] == 240);
    ck_assert_int_eq(ll_rig_keep_pictures(rig, 2), LL_BAD_ARGUMENT);

    ck_assert_int_eq(ll_rig_save(rig, "now.snap"), LL_RIG_PASSED);
    ll_rig *restored = open_rig("--restore now.snap");
    ck_assert_uint_eq(get(restored, STATUS) & LOCKED, LOCKED);
    ll_rig_discard(restored);
    ll_rig_discard(rig);
}

static void *work_alone(void *name) {
    char flags[200];
    snprintf(flags, sizeof flags,
             "-p moving --vbi wss=16:9 --quick-start -o %s.y4m --report %s.txt", (char *)name,
             (char *)name);
    ll_rig *rig = ll_rig_open(flags, NULL, 0);
    ll_rig_apply(rig, "--fault jitter,amount=4,frames=2,after=5 --frames 10");
    return ll_rig_close(rig) == LL_RIG_PASSED ? name : NULL;
}

TEST(rigs_in_two_threads_do_not_meet) {
    pthread_t threads[2];
    char *names[] = {"a", "b"};
    for (size_t i = 0; i < 2; i++) {
        ck_assert_int_eq(pthread_create(&threads[i], NULL, work_alone, names[i]), 0);
    }
    for (size_t i = 0; i < 2; i++) {
        void *result;
        pthread_join(threads[i], &result);
        ck_assert_ptr_nonnull(result);
    }
    ck_assert_ptr_nonnull(work_alone("alone"));
    expect_same_files("a.y4m", "alone.y4m");
    expect_same_files("b.y4m", "alone.y4m");
}

TEST(flags_win_over_defaults) {
    const ll_rig_options options = {sizeof options, .default_flags = "-s pal -c tvp5150a"};
    ll_rig *rig = ll_rig_open_with("--standard ntsc", &options, NULL, 0);
    ck_assert_uint_eq(ll_rig_frame_clocks(rig), 525 * 1716);
    ck_assert_str_eq(ll_rig_flag(rig, "chip", 0), "tvp5150a");
    ll_rig_discard(rig);
}

TEST(a_restored_rig_gives_the_same_packets_again) {
    ll_rig *rig = open_rig("-s ntsc --vbi cc=Hello --use slice-start --use slice-cc-525");
    ck_assert_int_eq(ll_rig_keep_packets(rig), LL_OK);
    run_frames(rig, 6);
    ck_assert_int_eq(ll_rig_save(rig, "a.snap"), LL_RIG_PASSED);
    uint64_t frames[2];
    for (size_t i = 0; i < 2; i++) {
        ck_assert_int_eq(ll_rig_restore(rig, "a.snap"), LL_RIG_PASSED);
        ll_rig_packet packet = {.size = sizeof packet};
        ck_assert(!ll_rig_take_packet(rig, &packet));
        run_frames(rig, 3);
        ck_assert(ll_rig_take_packet(rig, &packet));
        ck_assert(packet.service == LL_SERVICE_CC && packet.line == 21 && packet.count == 2);
        frames[i] = packet.frame;
    }
    ck_assert(frames[0] >= 6 && frames[1] == frames[0]);
    ck_assert_int_eq(ll_rig_restore(rig, "none.snap"), LL_RIG_ERROR);
    ck_assert_int_eq(ll_rig_close(rig), LL_RIG_PASSED);
}
