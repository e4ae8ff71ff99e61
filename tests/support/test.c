#include "tests/support/test.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TESTS_MAX = 1024, TIMEOUT_SECONDS = 240, OPEN_FOLDERS = 8 };

static struct {
    const TTest *test;
    int count;
} tests[TESTS_MAX];
static size_t test_count;
static char scratch[512];

void test_enlist(const TTest *test, int count) {
    if (test_count == TESTS_MAX) {
        abort();
    }
    tests[test_count].test = test;
    tests[test_count++].count = count;
}

void test_same_bytes(const void *got, const void *wanted, size_t size, const char *file, int line) {
    const uint8_t *a = got;
    const uint8_t *b = wanted;
    if (size == 0 || memcmp(a, b, size) == 0) {
        return;
    }
    size_t at = 0;
    while (a[at] == b[at]) {
        at++;
    }
    ck_abort_msg("%s:%d: byte %zu of %zu is %02Xh, wanted %02Xh", file, line, at, size, a[at],
                 b[at]);
}

void test_contains(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part)) {
        ck_abort_msg("%s:%d: no \"%s\" in \"%.2000s\"", file, line, part, text);
    }
}

void test_write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file, "cannot create %s", path);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
}

static void enter_empty_folder(void) {
    char folder[sizeof scratch + sizeof "/XXXXXX"];
    snprintf(folder, sizeof folder, "%s/XXXXXX", scratch);
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int main(int argc, char **argv) {
    const char *word = argc > 1 ? argv[1] : "";
    const char *temporary = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/linelock-test-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(scratch)) {
        perror(scratch);
        return EXIT_FAILURE;
    }

    Suite *suite = suite_create(basename(argv[0]));
    TCase *group = tcase_create("test");
    tcase_set_timeout(group, TIMEOUT_SECONDS);
    tcase_add_checked_fixture(group, enter_empty_folder, NULL);
    for (size_t i = 0; i < test_count; i++) {
        if (strstr(tests[i].test->name, word) || strstr(basename(tests[i].test->file), word)) {
            tcase_add_loop_test(group, tests[i].test, 0, tests[i].count);
        }
    }
    suite_add_tcase(suite, group);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    nftw(scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
