/* A driver that sleeps for as many frames as its argument says, and then expects lock. */
#include <linelock/rig.h>
#include <stdlib.h>

int main(int count, char **words) {
    const ll_rig_options options = {sizeof options, .without_pictures = true};
    ll_rig *rig = count == 2 ? ll_rig_open_with("", &options, NULL, 0) : NULL;
    if (!rig) {
        return 2;
    }
    ll_rig_run(rig, strtoull(words[1], NULL, 10) * ll_rig_frame_clocks(rig));
    uint8_t status;
    ll_rig_transfer(rig, 0x5C, (const uint8_t[]){0x88}, 1, &status, 1);
    const bool is_locked = (status & 0x06) == 0x06;
    puts(is_locked ? "locked" : "not locked");
    const int rig_status = ll_rig_close(rig);
    return is_locked ? rig_status : 1;
}
