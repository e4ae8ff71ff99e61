/* Every model's tables are whole and consistent. */
#include "tests/emu/board/fixture.h"

#include <string.h>

static size_t model_count(void) {
    size_t count = 0;
    while (ll_model_at(count)) {
        count++;
    }
    return count;
}

static bool is_listed(const ll_model *model, const ll_assumption *assumption) {
    for (size_t i = 0; ll_model_assumption(model, i); i++) {
        if (ll_model_assumption(model, i) == assumption) {
            return true;
        }
    }
    return false;
}

static void check_fields(const ll_model *model, const ll_register *reg) {
    const char *name = ll_model_describe(model)->name;
    unsigned free_below = reg->bits;
    unsigned bits = reg->reserved_bits;
    ll_field field = {.size = sizeof field};
    size_t count = 0;
    for (; ll_model_field(model, reg->space, reg->address, count, &field); count++) {
        ck_assert_msg(field.bits >= 1 && field.shift + field.bits <= free_below,
                      "%s %Xh: %s overlaps or is out of order", name, reg->address, field.name);
        ck_assert_msg(field.source && field.meaning[0] != '\0', "%s %Xh: %s has no source", name,
                      reg->address, field.name);
        ck_assert_msg(!field.assumption || is_listed(model, field.assumption),
                      "%s %Xh: %s depends on an unlisted assumption", name, reg->address,
                      field.name);
        free_below = field.shift;
        bits ^= ((1U << field.bits) - 1) << field.shift;
    }
    ck_assert_msg(count != 0 && bits == (1U << reg->bits) - 1 && reg->reset_value >> reg->bits == 0,
                  "%s %Xh: bits are unaccounted for", name, reg->address);
}

TEST_EACH(fields_tile_their_registers_and_have_evidence, model_count()) {
    const ll_model *model = ll_model_at((size_t)_i);
    size_t registers = 0;
    for (ll_space space = LL_SPACE_DIRECT; space <= LL_SPACE_INDIRECT; space++) {
        for (unsigned address = 0; address < ll_model_space_size(model, space); address++) {
            ll_register reg = {.size = sizeof reg};
            if (ll_model_register(model, space, address, &reg)) {
                ck_assert_ptr_nonnull(reg.source);
                check_fields(model, &reg);
                registers++;
            }
        }
    }
    ck_assert_uint_gt(registers, 20);
}
END_TEST

TEST_EACH(names_and_ids_are_unique, model_count()) {
    const ll_model *model = ll_model_at((size_t)_i);
    ck_assert_ptr_eq(ll_model_find(ll_model_describe(model)->name), model);
    for (size_t i = 0; ll_model_assumption(model, i); i++) {
        for (size_t j = 0; j < i; j++) {
            ck_assert_str_ne(ll_model_assumption(model, i)->name,
                             ll_model_assumption(model, j)->name);
        }
    }
    for (size_t i = 0; ll_model_diagnostic(model, i); i++) {
        for (size_t j = 0; j < i; j++) {
            ck_assert_str_ne(ll_model_diagnostic(model, i)->id, ll_model_diagnostic(model, j)->id);
        }
    }
}
END_TEST

TEST_EACH(an_id_has_one_kind_on_every_chip, model_count()) {
    const ll_model *model = ll_model_at((size_t)_i);
    for (size_t m = 0; m < model_count(); m++) {
        const ll_diagnostic_type *ours = NULL;
        const ll_diagnostic_type *theirs = NULL;
        for (size_t i = 0; (ours = ll_model_diagnostic(model, i)); i++) {
            for (size_t j = 0; (theirs = ll_model_diagnostic(ll_model_at(m), j)); j++) {
                if (strcmp(ours->id, theirs->id) == 0) {
                    ck_assert_msg(ours->kind == theirs->kind, "%s has two kinds", ours->id);
                }
            }
        }
    }
}
END_TEST

TEST(values_come_out_in_words) {
    const ll_model *model = ll_model_find("tvp5150am1");
    char text[100];
    (void)ll_register_text(model, LL_SPACE_DIRECT, 0x03, 0x09, 0x0C, text, sizeof text);
    ck_assert_str_eq(text, "Miscellaneous controls: YOUT_ENABLE driven, SYNC_ENABLE floating");
    (void)ll_register_text(model, LL_SPACE_DIRECT, 0x0B, 0xF4, 0xFF, text, sizeof text);
    ck_assert_str_eq(text, "Hue: HUE -12");
    ck_assert_uint_eq(ll_register_text(model, LL_SPACE_DIRECT, 0x0B, 0xF4, 0xFF, text, 7), 12);
    ck_assert_str_eq(text, "Hue: H");
    (void)ll_register_text(model, LL_SPACE_DIRECT, 0x10, 0, 0xFF, text, sizeof text);
    ck_assert_str_eq(text, "reserved");
}
END_TEST

static ll_grade grade_of(const char *model, unsigned address) {
    ll_register reg = {.size = sizeof reg};
    ck_assert(ll_model_register(ll_model_find(model), LL_SPACE_DIRECT, address, &reg));
    return reg.grade;
}

TEST(a_shared_register_is_graded_for_each_part) {
    ck_assert_int_eq(grade_of("tvp5150am1", 0x03), LL_GRADE_DOCUMENTED);
    ck_assert_int_eq(grade_of("tvp5150a", 0x03), LL_GRADE_BORROWED);
    ck_assert_int_eq(grade_of("tvp5150a", 0x07), LL_GRADE_DOCUMENTED);
    ck_assert_int_eq(grade_of("tvp5150a", 0x82), LL_GRADE_OBSERVED);
    ck_assert_int_eq(grade_of("tvp5031", 0x07), LL_GRADE_BORROWED);
    ck_assert_int_eq(grade_of("tvp5031", 0x80), LL_GRADE_ASSUMED);
}
END_TEST
