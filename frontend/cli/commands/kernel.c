/* linelock kernel */
#include "frontend/bridges/kernel/loop.h"
#include "frontend/cli/command.h"
#include "frontend/cli/host.h"
#include "frontend/cli/signals.h"

static int prepare(void *loop, ll_rig *rig, io_error *error) {
    const ll_chip *chip = ll_rig_chip(rig);
    return kernel_loop_prepare(loop, ll_chip_model(chip), ll_chip_address(chip), error)
               ? STATUS_OK
               : -STATUS_BAD_INPUT;
}

static int run(void *loop, live *board, io_error *error) {
    cli_defer_signals();
    return kernel_loop_run(loop, board, error);
}

static int get_source(const kernel_loop *loop) {
    io_error error;
    const ll_model *model = ll_model_at((size_t)flag_number(loop->arguments, "chip", 0));
    return kernel_loop_prepare(loop, model, 0, &error) ? STATUS_OK : cli_report(&error);
}

static int kernel(const flag_set *arguments) {
    io_error error;
    kernel_loop loop = {arguments, live_takes_standard_output(arguments) ? stderr : stdout,
                        cli_interrupted};
    const int status =
        !kernel_loop_open(&loop, &error) ? cli_report(&error)
        : flag_given(arguments, "get-source")
            ? get_source(&loop)
            : live_host_plan(arguments, &(live_plan){&loop, loop.messages, prepare, run});
    kernel_loop_close(&loop);
    return status;
}

const cli_command kernel_command = {
    .name = "kernel",
    .summary = "build a Linux driver, boot it on a board with the chip, and run a script",
    .description =
        "Boots Debian's arm64 kernel in QEMU, on a device-tree board with the chip's bus, reset, "
        "power-down and interrupt. It loads the driver and runs SCRIPT there, with BusyBox and "
        "v4l-utils. With no script it gives a shell. The first run fetches the kernel into "
        "~/.cache/linelock, or $LINELOCK_CACHE, and says how large it is.\n\n"
        "In the guest, `stream on` starts the decoder, and `rig FLAG...` changes its signal or "
        "injects a fault, as in `rig --no-signal`.\n\n"
        "Standard output is the script's. The kernel's log and the diagnostics share one time line "
        "on standard error. The exit status is the script's, or 1 after an oops; if that is 0, it "
        "is the run's own.",
    .operands = "[SCRIPT]",
    .max_operands = 1,
    .groups = {{"Guest", kernel_loop_options}, {"Bus", session_bus_options}, LIVE_GROUPS},
    .examples = {{"kernel --chip tvp5150am1", "Get a shell beside Debian's driver."},
                 {"kernel --get-source driver", "Copy that driver's source."},
                 {"kernel --source driver/tvp5150.c --log test.sh",
                  "Test your own, and see each register write."}},
    .run = kernel,
};
