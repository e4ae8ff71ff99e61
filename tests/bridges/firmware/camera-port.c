/* Expected values are from RM0090 and BT.656. Pictures are held against the rig's own, which come
 * by another path. */
#include "scenario.h"

#include <stm32f4xx_hal.h>

enum { LINE_BYTES = 1440, FIELD_LINES = 288, FIELD_WORDS = FIELD_LINES * LINE_BYTES / 4 };

static uint8_t buffer[2 * FIELD_LINES][LINE_BYTES];
static DMA_HandleTypeDef dma = {DMA2_Stream1, {.MemInc = DMA_MINC_ENABLE}};
static DCMI_HandleTypeDef port = {
    DCMI, {DCMI_SYNCHRO_EMBEDDED, DCMI_PCKPOLARITY_RISING, .SyncroCode = {0xFF, 0x80, 0x9D, 0xFF}}};
static volatile int frames, errors;

void HAL_DCMI_FrameEventCallback(DCMI_HandleTypeDef *dcmi) {
    frames += dcmi == &port;
}

void HAL_DCMI_ErrorCallback(DCMI_HandleTypeDef *dcmi) {
    errors += dcmi == &port;
}

static void set_up(uint8_t mask) {
    ll_rig_keep_pictures(ll_mcu_rig(), 1);
    HAL_Delay(250);
    HAL_DMA_Init(&dma);
    __HAL_LINKDMA(&port, DMA_Handle, dma);
    HAL_NVIC_EnableIRQ(DCMI_IRQn);
    HAL_NVIC_EnableIRQ(DMA2_Stream1_IRQn);
    HAL_DCMI_Init(&port);
    HAL_DCMI_ConfigSyncUnmask(&port, &(DCMI_SyncUnmaskTypeDef){mask, mask, mask, mask});
}

static void snapshot(void *to, uint32_t words) {
    EQUAL(HAL_DCMI_Start_DMA(&port, DCMI_MODE_SNAPSHOT, (uint32_t)to, words), HAL_OK);
    HAL_Delay(90);
}

/* How many of the first lines have the luma of a row of the picture, taking every `step`th byte. */
static int good_lines(const uint8_t *bytes, int lines, int first_pixel, int pixels, int step) {
    ll_rig_frame frame = {sizeof frame};
    EQUAL(ll_rig_picture(ll_mcu_rig(), 1, &frame), true);
    const uint8_t *row = frame.y + 100 * frame.width + first_pixel; /* all rows of bars are alike */
    int good = 0;
    for (int line = 0; line < lines; line++, bytes += pixels * step) {
        int same = 0;
        while (same < pixels && bytes[same * step + step - 1] == row[same]) {
            same++;
        }
        good += same == pixels;
    }
    return good;
}

/* A field has half a line at one end. */
#define WHOLE_FIELD(bytes) WITHIN(good_lines(bytes, FIELD_LINES, 0, 720, 2), 287, 288)

static void embedded(void) {
    set_up(0xFF);
    snapshot(buffer, FIELD_WORDS);
    EQUAL(frames, 1);
    EQUAL(errors, 0);
    WHOLE_FIELD(*buffer);
}

static void four_codes(void) {
    port.Init.SyncroCode = (DCMI_CodesInitTypeDef){0xAB, 0x80, 0x9D, 0xB6};
    embedded();
}

static void both_fields(void) {
    set_up(0xB0);
    HAL_DCMI_Start_DMA(&port, DCMI_MODE_CONTINUOUS, (uint32_t)buffer, 2 * FIELD_WORDS);
    while (frames == 0) {
    }
    const uint32_t start = HAL_GetTick();
    while (frames < 4) {
        __WFI();
    }
    WITHIN(HAL_GetTick() - start, 114, 121);
    EQUAL(HAL_DCMI_Stop(&port), HAL_OK);
    WHOLE_FIELD(*buffer);
    WHOLE_FIELD(buffer[FIELD_LINES]);
}

static void any_memory(void) {
    uint8_t local[FIELD_LINES][LINE_BYTES], *sdram = (uint8_t *)0xD0000000;
    set_up(0xFF);
    snapshot(local, FIELD_WORDS);
    WHOLE_FIELD(*local);
    HAL_DCMI_Stop(&port);
    DCMI->IER |= DCMI_IT_ERR;
    snapshot(sdram, FIELD_WORDS);
    WHOLE_FIELD(sdram);
}

static void masks_left_at_reset(void) {
    set_up(0);
    snapshot(buffer, FIELD_WORDS);
    EQUAL(frames, 0);
    EQUAL(errors, 1);
    EQUAL(HAL_DCMI_GetError(&port) & HAL_DCMI_ERROR_SYNC, HAL_DCMI_ERROR_SYNC);
}

static void wrong_clock_edge(void) {
    port.Init.PCKPolarity = DCMI_PCKPOLARITY_FALLING;
    set_up(0xFF);
    snapshot(buffer, FIELD_WORDS);
    EQUAL(good_lines(*buffer, FIELD_LINES, 0, 720, 2), 0);
}

static void short_buffer(void) {
    set_up(0xFF);
    snapshot(buffer, 1000);
    EQUAL(HAL_DCMI_GetError(&port), HAL_DCMI_ERROR_OVR);
    EQUAL(frames, 0);
    EQUAL(((uint8_t *)buffer)[4000], 0);
}

/* AVID and VBLK frame the picture exactly. */
static void by_syncs(uint32_t hsync, uint32_t vsync) {
    port.Init = (DCMI_InitTypeDef){DCMI_SYNCHRO_HARDWARE,
                                   DCMI_PCKPOLARITY_RISING,
                                   vsync,
                                   hsync,
                                   .ByteSelectMode = port.Init.ByteSelectMode,
                                   .ByteSelectStart = DCMI_OEBS_EVEN};
    set_up(0);
}

static void cropped_luma(void) {
    port.Init.ByteSelectMode = DCMI_BSM_OTHER;
    by_syncs(DCMI_HSPOLARITY_LOW, DCMI_VSPOLARITY_HIGH);
    HAL_DCMI_ConfigCrop(&port, 200, 10, 2 * 320 - 1, 240 - 1);
    HAL_DCMI_EnableCrop(&port);
    snapshot(buffer, 320 * 240 / 4);
    EQUAL(frames, 1);
    EQUAL(HAL_DCMI_GetError(&port), 0);
    EQUAL(good_lines(*buffer, 240, 100, 320, 1), 240);
}

/* It takes the line's blanking in place of its picture. */
static void wrong_line_polarity(void) {
    by_syncs(DCMI_HSPOLARITY_HIGH, DCMI_VSPOLARITY_HIGH);
    snapshot(buffer, FIELD_WORDS);
    EQUAL(frames, 0);
    EQUAL(buffer[1][100] << 8 | buffer[1][101], 0x8010);
    WITHIN(FIELD_WORDS - __HAL_DMA_GET_COUNTER(&dma), 280 * 288 / 4, 290 * 288 / 4);
}

static void outputs_off(void) {
    set_up(0xFF);
    snapshot(buffer, FIELD_WORDS);
    while (frames == 0) {
    }
}

int main(int count, char **words) {
    static const char codes[] = "-p bars --write 03=09";
    static const char syncs[] = "-p bars --write '03=AF 0F=02 0D=40' "
                                "--pin avid=DCMI_HSYNC,vblk=PB7";
    static const scenario scenarios[] = {
        {"embedded", embedded, codes},
        {"four-codes", four_codes, codes},
        {"both-fields", both_fields, codes},
        {"any-memory", any_memory, codes},
        {"masks-left-at-reset", masks_left_at_reset, codes},
        {"wrong-clock-edge", wrong_clock_edge, codes},
        {"short-buffer", short_buffer, codes},
        {"cropped-luma", cropped_luma, syncs},
        {"wrong-line-polarity", wrong_line_polarity, syncs},
        {"-outputs-off", outputs_off, "--limit-seconds 1"},
        {0},
    };
    return run_scenario(scenarios, count > 1 ? words[1] : NULL);
}
