/* Whether the objective has no end. */
#ifndef SETPART_LP_RAY_H
#define SETPART_LP_RAY_H

#include "model/model.h"

/* Whether some direction lowers the value, and can be followed for ever from any solution. */
bool sp_has_improving_ray(run *owner, const model *of);

#endif
