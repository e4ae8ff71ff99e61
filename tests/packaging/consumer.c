/* Somebody else's program, valid as C and as C++: it reads a TVP5150AM1's device ID, which is
 * 51h 50h at 80h (SLES209E). */
#include <linelock/linelock.h>

#include <stdio.h>

int main(void) {
    uint8_t id[2] = {0, 0};
    ll_board *board = ll_board_new();
    if (!board || !ll_board_add(board, ll_model_find("tvp5150am1"), 0x5C)) {
        return 1;
    }
    ll_i2c_read(board, 0x5C, 0x80, id, sizeof id);
    printf("%02X%02X\n", id[0], id[1]);
    ll_board_free(board);
    return 0;
}
