/* How many bytes a TCP socket has carried. It is apart because libuv's headers clash with the kernel's. */
#pragma once

#include <stdint.h>

struct byte_counts {
    uint64_t delivered, received;
};

/* Leaves the counts as they are if the kernel gives none. */
void byte_counts_read(int socket, struct byte_counts *bytes);
