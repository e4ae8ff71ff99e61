/* For firmware that has app_main() and no main() of its own. */
#include "frontend/bridges/firmware/esp_idf/esp_idf.h"

__attribute__((weak)) void app_main(void);

int main(void) {
    (void)mcu();
    if (!app_main) {
        mcu_fail(LL_RIG_ERROR, "the program has neither main() nor app_main(); in C++, declare "
                               "app_main() extern \"C\"");
    }
    app_main();
    vTaskDelete(NULL);
    return 0;
}
