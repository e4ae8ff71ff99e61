/* The cursor of the I2C view. */
#include "frontend/window/viewer/viewer.h"

bool viewer_bus_place(const viewer *self, bus_place *place) {
    const journal *past = &self->scene->journal;
    if (past->end.symbols == past->first.symbols) {
        return false;
    }
    *place = self->has_bus_place && bus_holds(past, self->bus_place)
                 ? self->bus_place
                 : bus_first_bit(past, bus_transfer_of(past, past->end.symbols - 1).first);
    return true;
}

void viewer_act_on_bus(viewer *self, action act, int argument) {
    const journal *past = &self->scene->journal;
    bus_place place;
    if (!viewer_bus_place(self, &place)) {
        return;
    }
    const bus_transfer transfer = bus_transfer_of(past, place.symbol);
    if (act == ACT_BUS_BIT) {
        for (int i = 0; i < abs(argument); i++) {
            bus_step(past, &place, argument > 0 ? 1 : -1);
        }
    } else if (act == ACT_BUS_SYMBOL) {
        place = bus_first_bit(past, past->end.symbols - 1 - (unsigned)argument);
    } else if (argument > 0 && transfer.end < past->end.symbols) {
        place = bus_first_bit(past, transfer.end);
    } else if (argument < 0 && transfer.first > past->first.symbols) {
        place = bus_first_bit(past, bus_transfer_of(past, transfer.first - 1).first);
    }
    self->bus_place = place;
    self->has_bus_place = self->reveals_selected = true;
}
