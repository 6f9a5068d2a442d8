#include "base/kernels.h"

static const kernels portable = {"scalar"};

const kernels *sp_choose_kernels(void) {
    return &portable;
}
