/* A stack for a fiber to run on. */
#pragma once

struct stack *stack_new(void (*run)(void *context), void *context);
/* From the main stack: runs on this one until it calls stack_leave, or `run` returns. */
void stack_enter(struct stack *stack);
void stack_leave(struct stack *stack);
void stack_free(struct stack *stack);
