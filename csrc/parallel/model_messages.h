/* The parts of a message that hold a model, or uses of its sets. */
#ifndef SETPART_PARALLEL_MODEL_MESSAGES_H
#define SETPART_PARALLEL_MODEL_MESSAGES_H

#include "parallel/wire.h"
#include "tree/nodes.h"

/* Only the sets that `nodes` can reach are written. The others are read as empty. */
void sp_write_model(writer *out, const model *of, const tree_node *nodes);
model sp_read_model(reader *in, arena *memory);

void sp_write_span(writer *out, span ends);
span sp_read_span(reader *in);

/* In rising order. */
void sp_write_selection(writer *out, selection chosen);
selection sp_read_selection(reader *in, arena *memory, const model *of);

#endif
