/* Disk space that is set aside for a file to grow into, so that no other program can take it. The file's size does not
 * show it. Where the file system cannot set space aside, it is only checked that plenty is free. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct reserve {
    int file;       /* a descriptor that is open for writing */
    uint64_t reach; /* the file can grow to this size */
};

/* Returns whether the file can grow to `size`. It makes no system call if that is within reach already, and otherwise
 * tries for `ahead` bytes more. */
bool reserve_extend(struct reserve *reserve, uint64_t size, uint64_t ahead);
/* Gives back all beyond `size`, and whatever the file holds there. */
void reserve_cut(struct reserve *reserve, uint64_t size);
