/* Runs each numbered ask of a node exactly once. */
#pragma once

#include "services/common/manager.h"

hy_status ask_answer(struct manager *manager, struct message ask, void *response);
