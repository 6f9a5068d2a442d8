/* The hot loops, chosen for the processor at run time. */
#ifndef SETPART_BASE_KERNELS_H
#define SETPART_BASE_KERNELS_H

typedef struct kernels {
    const char *name;
} kernels;

const kernels *sp_choose_kernels(void);

#endif
