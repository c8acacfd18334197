#include "tests/sim/stack.h"

#include <sys/mman.h>
#include <ucontext.h>

#include "base/memory.h"

/* The address sanitizer has to be told of each switch. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#define SWITCH_BEGINS(saved, bottom, size) __sanitizer_start_switch_fiber(saved, bottom, size)
#define SWITCH_ENDS(saved, bottom, size) __sanitizer_finish_switch_fiber(saved, bottom, size)
#else
#define SWITCH_BEGINS(saved, bottom, size) ((void)(saved), (void)(bottom), (void)(size))
#define SWITCH_ENDS(saved, bottom, size) ((void)(saved), (void)(bottom), (void)(size))
#endif

enum { STACK_SIZE = 256 * 1024, GUARD_SIZE = 4096 };

struct stack {
    ucontext_t own, main;
    void *memory;
    const void *main_bottom;
    size_t main_size;
    void (*run)(void *context);
    void *context;
    struct stack *next_spare;
};

static struct stack *entered, *spares;

static void begin(void)
{
    struct stack *stack = entered;
    SWITCH_ENDS(NULL, &stack->main_bottom, &stack->main_size);
    stack->run(stack->context);
    SWITCH_BEGINS(NULL, stack->main_bottom, stack->main_size);
}

static struct stack *take_spare(void)
{
    struct stack *stack = spares;
    if (stack) {
        spares = stack->next_spare;
        return stack;
    }
    stack = memory_new(sizeof *stack);
    stack->memory = mmap(NULL, STACK_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (stack->memory == MAP_FAILED || mprotect(stack->memory, GUARD_SIZE, PROT_NONE))
        abort();
    return stack;
}

static void prepare(struct stack *stack)
{
    getcontext(&stack->own);
    stack->own.uc_stack = (stack_t){.ss_sp = stack->memory, .ss_size = STACK_SIZE};
    stack->own.uc_link = &stack->main;
    makecontext(&stack->own, begin, 0);
}

struct stack *stack_new(void (*run)(void *context), void *context)
{
    struct stack *stack = take_spare();
    stack->run = run;
    stack->context = context;
    prepare(stack);
    return stack;
}

void stack_enter(struct stack *stack)
{
    void *saved = NULL;
    entered = stack;
    SWITCH_BEGINS(&saved, stack->memory, STACK_SIZE);
    swapcontext(&stack->main, &stack->own);
    SWITCH_ENDS(saved, NULL, NULL);
}

void stack_leave(struct stack *stack)
{
    void *saved = NULL;
    SWITCH_BEGINS(&saved, stack->main_bottom, stack->main_size);
    swapcontext(&stack->own, &stack->main);
    SWITCH_ENDS(saved, &stack->main_bottom, &stack->main_size);
}

void stack_free(struct stack *stack)
{
    stack->next_spare = spares;
    spares = stack;
}
