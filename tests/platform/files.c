/* Outputs, paths, signals and child programs. */
#include "frontend/base/text.h"
#include "frontend/cli/command.h"
#include "frontend/cli/signals.h"
#include "frontend/platform/child.h"
#include "frontend/platform/input.h"
#include "frontend/platform/output.h"
#include "frontend/platform/path.h"
#include "tests/support/test.h"

#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static io_error error;

static void expect_file(const char *path, const char *wanted) {
    char *text = io_read_text(path, NULL, &error);
    ck_assert_pstr_eq(text, wanted);
    free(text);
}

static void expect_only_the_old_file(void) {
    expect_file("f", "old");
    int entries = 0;
    DIR *folder = opendir(".");
    ck_assert_ptr_nonnull(folder);
    while (readdir(folder)) {
        entries++;
    }
    closedir(folder);
    ck_assert_int_eq(entries, 3); /* with . and .. */
}

static io_output *start_replacing(void) {
    test_write_file("f", "old", 3);
    io_output *output = io_output_open("f", &error);
    ck_assert(output && io_output_write(output, "new", 3, &error));
    fflush(io_output_stream(output));
    return output;
}

TEST(an_output_replaces_a_file_only_when_complete) {
    io_output *output = start_replacing();
    expect_file("f", "old");
    ck_assert(io_output_finish(output, &error));
    expect_file("f", "new");
}

TEST(a_discarded_output_leaves_nothing) {
    io_output_discard(start_replacing());
    expect_only_the_old_file();
}

static const int signals[] = {SIGINT, SIGTERM};
TEST_EACH(a_signal_leaves_nothing, IO_COUNT(signals)) {
    pid_t writer = fork();
    if (writer == 0) {
        cli_catch_signals();
        start_replacing();
        raise(signals[_i]);
        _exit(0);
    }
    int status;
    waitpid(writer, &status, 0);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == signals[_i]);
    expect_only_the_old_file();
}

TEST(a_deferred_signal_sets_the_flag) {
    cli_catch_signals();
    cli_defer_signals();
    ck_assert(!cli_interrupted());
    raise(SIGINT);
    ck_assert(cli_interrupted());
}

TEST(a_write_that_fails_keeps_the_old_file) {
    static const char too_much[200000];
    cli_catch_signals();
    io_output *output = start_replacing();
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){sizeof too_much / 2, before.rlim_max});
    bool written = io_output_write(output, too_much, sizeof too_much, &error);
    setrlimit(RLIMIT_FSIZE, &before);
    ck_assert(!written && !io_output_finish(output, &error));
    ck_assert_str_eq(error.message, "f: cannot write: File too large");
    expect_only_the_old_file();
}

TEST(devices_are_written_directly) {
    ck_assert(io_write_file("/dev/null", "x", 1, &error));
    ck_assert(!io_write_file("/dev/full", "x", 1, &error));
    ck_assert_str_eq(error.message, "/dev/full: cannot write: No space left on device");
}

TEST(a_closed_pipe_is_not_an_error) {
    cli_catch_signals();
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    FILE *reader = fopen("pipe", "r+");
    io_output *output = io_output_open("pipe", &error);
    fclose(reader);
    io_output_write(output, "x", 1, &error);
    ck_assert(!io_output_finish(output, &error));
    ck_assert_int_eq(cli_report(&error), STATUS_OK);
}

TEST(links_and_permissions_outlast_a_replacement) {
    test_write_file("f", "old", 3);
    ck_assert(chmod("f", 0640) == 0 && symlink("f", "link") == 0);
    ck_assert(io_write_file("link", "new", 3, &error));
    expect_file("f", "new");
    struct stat status;
    stat("f", &status);
    ck_assert_uint_eq(status.st_mode & 0777, 0640);
}

TEST(a_bad_place_is_refused_before_any_work) {
    ck_assert_ptr_null(io_output_open("absent/f", &error));
    ck_assert_str_eq(error.message, "absent/f: cannot write: No such file or directory");
    ck_assert_ptr_null(io_output_open(".", &error));
}

static void expect_path(char *got, const char *wanted) {
    ck_assert_str_eq(got, wanted);
    free(got);
}

TEST(paths_come_apart_and_together) {
    expect_path(io_path_folder("a/b/c.json"), "a/b");
    expect_path(io_path_folder("/c"), "/");
    expect_path(io_path_folder("c"), ".");
    expect_path(io_path_join("a/", "b"), "a/b");
    expect_path(io_path_beside("a/v.json", "p.png"), "a/p.png");
    expect_path(io_path_beside("a/v.json", "/p.png"), "/p.png");
    ck_assert_str_eq(io_path_ending("a.b/c"), "");
}

TEST(folders_are_listed_in_order_without_loops) {
    ck_assert(mkdir("b", 0700) == 0 && symlink("..", "b/loop") == 0);
    const char *const files[] = {"c.JSON", "b/é .json", "a.json", ".hidden.json", "d.txt"};
    for (size_t i = 0; i < IO_COUNT(files); i++) {
        test_write_file(files[i], "", 0);
    }
    io_paths paths = {0};
    ck_assert(io_list_files(".", ".json", &paths, &error));
    ck_assert_uint_eq(paths.count, 3);
    ck_assert_str_eq(paths.items[0], "./a.json");
    ck_assert_str_eq(paths.items[1], "./b/é .json");
    ck_assert_str_eq(paths.items[2], "./c.JSON");
    io_paths_free(&paths);
}

TEST(a_child_gets_its_arguments_untouched) {
    io_child child;
    ck_assert(io_child_start_source(&child, (const char *[]){"echo", "$HOME; *", NULL}, &error));
    char line[32];
    ck_assert_pstr_eq(fgets(line, sizeof line, child.output), "$HOME; *\n");
    ck_assert(io_child_finish(&child, &error));
}

TEST(a_child_that_fails_says_why) {
    io_child child;
    ck_assert(io_child_start_source(&child, (const char *[]){"cat", "absent", NULL}, &error));
    ck_assert(!io_child_finish(&child, &error));
    ck_assert_contains(error.message, "absent");

    bool started = io_child_start_source(&child, (const char *[]){"no-such-program", NULL}, &error);
    ck_assert(!started && errno == ENOENT);
    ck_assert(io_child_start_source(&child, (const char *[]){"false", NULL}, &error));
    ck_assert_int_eq(io_child_wait(&child), 1);
}

TEST(a_stopped_child_is_gone) {
    io_child child;
    ck_assert(io_child_start_source(&child, (const char *[]){"sleep", "1000", NULL}, &error));
    pid_t pid = child.pid;
    io_child_stop(&child);
    ck_assert_int_eq(waitpid(pid, NULL, WNOHANG), -1);
}
