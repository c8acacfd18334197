/* The script of one round of the drill. The members take turns to lead. */
#pragma once

#include "tests/chaos/member.h"

/* What a call needs. */
enum {
    INDEX = ONLY(ROLE_INDEX),
    FMS = ONLY(ROLE_FMS),
    DMS = ONLY(ROLE_DMS),
    OOMS = ONLY(ROLE_OOMS),
    TMS = ONLY(ROLE_TMS),
    DDMS = ONLY(ROLE_DDMS),
    MANAGERS = INDEX | FMS | DMS | OOMS | TMS | DDMS,
};

struct name {
    char text[48];
};

struct name name_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
hy_status create_drill(hy_rti *rti, const char *federation);

void round_play(struct member *member);
/* A synchronization point of the members. */
void round_meet(struct member *member, const char *occasion);
