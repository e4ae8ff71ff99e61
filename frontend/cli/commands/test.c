#include "frontend/engine/test/test.h"
#include "frontend/cli/command.h"

const cli_command test_command = {
    .name = "test",
    .summary = "run vectors and folders of them",
    .description = "Runs every vector in the files, and in the .json files in and below the "
                   "folders. The exit status is 1 if an expectation failed, and 2 if any file is "
                   "bad or no vector was found.",
    .operands = "PATH...",
    .min_operands = 1,
    .max_operands = FLAG_MANY_OPERANDS,
    .groups = TEST_FLAG_GROUPS,
    .examples = {{"test vectors", "Run them all."},
                 {"test --strict --junit results.xml tests/video", "Run your own in CI."},
                 {"test --record mine.json", "Fill in the hashes."}},
    .tool = test_tool,
};
