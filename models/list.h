#ifndef LL_LIST_H
#define LL_LIST_H

#include "emu/board/model.h"

#define MODEL(model) extern const ll_model model;
#include "models/list.def"
#undef MODEL

#endif
