/* --pin SIGNAL=PIN: which of the chip's pins goes to which of the firmware's. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <ctype.h>
#include <linelock/probe.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FIRST_ANALOG_PIN = 14, LAST_PORT = 'K' - 'A', WORD_BYTES = 64 };

typedef struct signal_name {
    const char *name;
    ll_pins wire;
} signal_name;

static const signal_name signals[] = {
    {"resetb", LL_PIN_RESETB}, {"pdn", LL_PIN_PDN},     {"oeb", LL_PIN_OEB},
    {"intreq", LL_PIN_INTREQ}, {"hsync", LL_PIN_HSYNC}, {"vsync", LL_PIN_VSYNC},
    {"fid", LL_PIN_FID},       {"avid", LL_PIN_AVID},   {"clk", LL_PIN_CLK},
    {"clk2", LL_PIN_CLK2},     {"aux", LL_PIN_AUX},     {"scl", LL_PIN_SCL},
    {"sda", LL_PIN_SDA},       {"d0", LL_PIN(0)},       {"d1", LL_PIN(1)},
    {"d2", LL_PIN(2)},         {"d3", LL_PIN(3)},       {"d4", LL_PIN(4)},
    {"d5", LL_PIN(5)},         {"d6", LL_PIN(6)},       {"d7", LL_PIN(7)},
};

static ll_pins wires[MCU_PINS];

ll_pins mcu_wire_at(int pin) {
    return pin >= 0 && pin < MCU_PINS ? wires[pin] : 0;
}

int mcu_pin_of(ll_pins wire) {
    for (int pin = 0; pin < MCU_PINS; pin++) {
        if (wires[pin] == wire) {
            return pin;
        }
    }
    return MCU_NO_PIN;
}

/* Whether `name` is one of those in a list such as "INTREQ/GPCL/VBLK". */
static bool is_among(const char *name, const char *names) {
    for (const char *at = names; at; at = strchr(at, '/') ? strchr(at, '/') + 1 : NULL) {
        const size_t length = strcspn(at, "/");
        if (strlen(name) == length && strncasecmp(name, at, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool has_wire(const ll_model *model, ll_pins wire) {
    return wire <= UINT8_MAX || wire == LL_PIN_SCL || wire == LL_PIN_SDA ||
           ll_model_pin_name(model, wire);
}

static ll_pins find_wire(const ll_model *model, const char *name) {
    char known[256] = "";
    for (size_t i = 0; i < MCU_COUNT(signals); i++) {
        const ll_pins wire = signals[i].wire;
        if (!has_wire(model, wire)) {
            continue;
        }
        if (strcasecmp(name, signals[i].name) == 0 ||
            (wire > UINT8_MAX && is_among(name, ll_model_pin_name(model, wire)))) {
            return wire;
        }
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", signals[i].name);
    }
    mcu_fail(LL_RIG_ERROR, "--pin: the %s has no pin \"%s\"; it has %s",
             ll_model_describe(model)->name, name, known);
}

static int number_after(const char *text, const char *prefix, int count) {
    const size_t length = strlen(prefix);
    if (strncasecmp(text, prefix, length) != 0 || !isdigit((unsigned char)text[length])) {
        return MCU_NO_PIN;
    }
    char *end;
    const long number = strtol(text + length, &end, 10);
    return *end == '\0' && number < count ? (int)number : MCU_NO_PIN;
}

static int find_pin(const char *given) {
    static const char *const prefixes[] = {"", "D", "GP", "IO", "GPIO", "GPIO_NUM_"};
    const char *name = strcasecmp(given, "DCMI_HSYNC") == 0   ? "PA4"
                       : strcasecmp(given, "DCMI_VSYNC") == 0 ? "PB7"
                                                              : given;
    int pin;
    for (size_t i = 0; i < MCU_COUNT(prefixes); i++) {
        if ((pin = number_after(name, prefixes[i], MCU_PINS)) != MCU_NO_PIN) {
            return pin;
        }
    }
    if ((pin = number_after(name, "A", MCU_PORT_PINS)) != MCU_NO_PIN) {
        return FIRST_ANALOG_PIN + pin;
    }
    for (int port = 0; port <= LAST_PORT; port++) {
        const char prefix[] = {'P', (char)('A' + port), '\0'};
        if ((pin = number_after(name, prefix, MCU_PORT_PINS)) != MCU_NO_PIN) {
            return port * MCU_PORT_PINS + pin;
        }
    }
    mcu_fail(LL_RIG_ERROR, "--pin: \"%s\" is not a pin; write 4, GPIO4, GP4, A0 or PB5", given);
}

/* A later wire to the same signal takes the place of an earlier one. */
static void connect(const ll_model *model, const char *text, size_t length) {
    char word[WORD_BYTES];
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    char *pin_name = strchr(word, '=');
    if (!pin_name) {
        mcu_fail(LL_RIG_ERROR, "--pin: \"%s\" is not SIGNAL=PIN, as in resetb=4", word);
    }
    *pin_name++ = '\0';
    const ll_pins wire = find_wire(model, word);
    const int pin = find_pin(pin_name);
    const int earlier = mcu_pin_of(wire);
    if (earlier != MCU_NO_PIN) {
        wires[earlier] = 0;
    }
    if (wires[pin] != 0) {
        mcu_fail(LL_RIG_ERROR, "--pin: pin %s is given two signals", pin_name);
    }
    wires[pin] = wire;
}

void mcu_read_wiring(const mcu_machine *machine) {
    const char *text;
    for (size_t i = 0; (text = ll_rig_flag(machine->rig, "pin", i)); i++) {
        do {
            const size_t length = strcspn(text, ",");
            connect(ll_chip_model(machine->chip), text, length);
            text += length;
        } while (*text++ == ',');
    }
}
