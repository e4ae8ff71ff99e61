/* Plays film.y4m through a TVP5150AM1 into out.y4m, and saves the run as a vector. */
#include <linelock/rig.h>

int main(void) {
    char error[256];
    ll_rig *rig = ll_rig_open("--chip tvp5150am1 -p film.y4m -o out.y4m --save-vector run.json",
                              error, sizeof error);
    if (!rig) {
        fprintf(stderr, "%s\n", error);
        return 2;
    }
    uint8_t status = 0;
    while ((status & 0x06) != 0x06 && ll_rig_ok(rig)) { /* wait for lock */
        ll_rig_run(rig, ll_rig_frame_clocks(rig));
        ll_rig_transfer(rig, 0x5C, (const uint8_t[]){0x88}, 1, &status, 1);
    }
    ll_rig_transfer(rig, 0x5C, (const uint8_t[]){0x03, 0x09}, 2, NULL, 0); /* outputs on */
    ll_rig_run(rig, 10 * ll_rig_frame_clocks(rig));
    return ll_rig_close(rig);
}
