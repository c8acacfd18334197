/* One federate of the drill, and how it checks that everything happens exactly once.
 *
 * Each call must give the status that it would on an undisturbed RTI. Each callback becomes a line in the inbox, from
 * which the script takes those that it expects. One that is missing fails the wait, and one too many is left over.
 *
 * After a failure anywhere on the board, calls and waits do nothing, so a script needs no error handling. */
#pragma once

#include "base/map.h"
#include "tests/chaos/board.h"

enum { MOST_LINES = 128 };
enum handle_kind { HANDLE_OF_FEDERATE, HANDLE_OF_INSTANCE, HANDLE_OF_REGION, HANDLE_KINDS };

/* The classes of drill.xml. */
struct drill_handles {
    hy_object_class item;
    hy_attribute count, token;
    hy_interaction_class note, ping, beacon, tick;
    hy_parameter number;
    hy_dimension x;
};

struct member {
    struct board *board;
    int number, local; /* from 0 */
    int round;         /* from 1, over all executions */
    char settings[256], federation[32];

    hy_rti *rti;
    struct drill_handles fom;
    hy_federate federates[MEMBERS];
    hy_instance items[MEMBERS]; /* of this round */
    hy_instance nameless;       /* the latest such that it has discovered */
    int64_t time;
    uint32_t sent, received[MEMBERS]; /* numbered messages */
    struct map handles[HANDLE_KINDS]; /* that it has met in this execution */

    int line_count;
    struct line {
        int round;
        char text[LINE_SIZE];
    } inbox[MOST_LINES];
};

/* Makes a call that needs the servers in the mask, beside the member's Local Service, and requires its status. */
#define CALL_FAILS(member, needs, call, expected) \
    (member_begin_call(member, needs, #call) ? member_end_call(member, call, expected) : (void)0)
#define CALL(member, needs, call) CALL_FAILS(member, needs, call, HY_OK)
bool member_begin_call(struct member *member, unsigned needs, const char *call);
void member_end_call(struct member *member, hy_status status, hy_status expected);

void member_fail(struct member *member, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Fails if the member has met this handle before. */
void member_meet_handle(struct member *member, enum handle_kind kind, hy_handle handle);
void member_forget_handles(struct member *member);

/* Connects with the member's settings, and with its callbacks unless this is a guest's connection. */
hy_rti *member_connect(struct member *member, bool is_guest);
void member_disconnect(struct member *member, hy_rti *rti);

/* Delivers callbacks for up to that long. */
void member_evoke(struct member *member, double seconds);
void member_post(struct member *member, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Waits for this line, and takes it from the inbox. */
void member_expect(struct member *member, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Fails if a line from before this round is left. Others may be a round ahead, so a line of this one may yet be due. */
void member_expect_none_before(struct member *member, int round);

extern const hy_callbacks member_callbacks;
