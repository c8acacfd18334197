/* 5.10 to 5.13: tell our publishers whether any other federate actively subscribes to what they publish. */
#pragma once

#include "services/local/node.h"

void advisories_review_objects(struct node *node);
void advisories_review_interactions(struct node *node);
