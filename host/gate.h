/* Access control: who may come in, and as what. gate.c has the design. */
#pragma once

#include "base/vector.h"
#include "host/exchange.h"
#include "host/tokens.h"

struct server;

/* A zeroed struct is a gate that is off. */
struct gate {
    struct server *server;
    bool is_on;

    struct tokens tokens;
    char *text; /* of the table; NULL until there is one */
    uint8_t digest[TOKEN_HASH_SIZE];

    struct timer *timer;
    struct call *call;
    uint64_t refreshed_at;
    bool is_failing;
    struct vector waiting, asking; /* exchanges that wait for the next refresh, and for the one under way */
};

/* The server's hosts are open, and none has started. */
hy_status gate_open(struct gate *gate, struct server *server);
/* Turns away the exchanges that wait. The table stays until gate_free. */
void gate_stop(struct gate *gate);
void gate_free(struct gate *gate);
bool gate_is_ready(const struct gate *gate);

/* Judges an exchange by its headers, and sets its bearer. */
struct denial gate_screen(struct gate *gate, struct exchange *exchange);
/* Whether the exchange may go on. If not, it has been answered, or will be routed again. */
bool gate_admit(struct gate *gate, struct exchange *exchange);
/* Whether an exchange that was admitted has a token of one of these kinds. If not, it has been answered. */
bool gate_permit(const struct gate *gate, struct exchange *exchange, unsigned kinds, const char *what);

/* Answers fetchTokens. */
void gate_serve_table(struct gate *gate, struct request *request, const struct fetch_tokens *operation);
