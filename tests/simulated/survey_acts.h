/* What a surveyor may do. Each act draws its arguments from the surveyor's dice, makes its calls, and enters them in
 * the oracle's tables. One for which the surveyor lacks the means does nothing. */
#pragma once

#include "tests/simulated/surveyor.h"

/* These change routing, and touch only the surveyor's own regions, declarations and instances. */
void act_create_region(struct surveyor *self);
void act_move_regions(struct surveyor *self);
void act_subscribe(struct surveyor *self);
void act_register(struct surveyor *self);
void act_switch_advice(struct surveyor *self);
/* One of those above, or another of their kind. */
void act_change_routing(struct surveyor *self);

/* An update or an interaction. */
void act_send(struct surveyor *self);
void act_request(struct surveyor *self);
void act_delete_instance(struct surveyor *self);

void act_divest(struct surveyor *self);
/* Takes an attribute that is unowned, or has its owner among `all` hand it over. Returns whether it did. */
bool act_acquire(struct surveyor *self, struct surveyor all[MEMBERS]);
