/* The pedestrians as object instances: who owns them, who moves them, and what the others see of that. */
#pragma once

#include "partition.h"

/* Registers those that start in this partition's strip, and sends where they stand. */
void pedestrians_place(struct partition *partition);
/* Whether anyone is still in the square. At one logical time, all partitions give the same answer. */
bool pedestrians_remain(const struct partition *partition);
/* Returns once the partition owns exactly those that stand in its strip. */
void pedestrians_hand_over(struct partition *partition);
/* Simulates one step for those that the partition owns, and sends the results. */
void pedestrians_move(struct partition *partition, int step);

/* What the RTI tells of them. */
void pedestrians_reflect(struct partition *partition, hy_instance instance, const hy_value *state);
void pedestrians_remove(struct partition *partition, hy_instance instance);
void pedestrians_on_release_requested(void *context, hy_instance instance, const hy_attribute *attributes, size_t count,
                                      hy_bytes tag);
void pedestrians_on_acquired(void *context, hy_instance instance, const hy_attribute *attributes, size_t count,
                             hy_bytes tag);
