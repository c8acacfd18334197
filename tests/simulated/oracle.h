/* An oracle for time management. It sees every federate's calls and callbacks at the moment they happen, and holds the
 * RTI to the rules of clause 8. It shares no code with the RTI: times are plain doubles, and an open bound is a flag.
 *
 * A breach ends the run through sim_fail. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ORACLE_FEDERATES = 12 };

enum request_kind { NO_REQUEST, TAR, TARA, NMR, NMRA, FQR };

/* "No stamp before `time`", and if it is open, none at that time either. */
struct limit {
    double time;
    bool open;
};

struct oracle_federate {
    bool listening, regulating, constrained, starting_to_regulate;
    uint64_t regulating_since;
    double time, lookahead;
    bool time_is_closed;   /* by a strict grant */
    struct limit sends;    /* what it may send when it is not advancing */
    struct limit receives; /* what it has been promised */

    enum request_kind request;
    double requested;
    double first_stamp, last_stamp; /* of the messages delivered for this request; NAN if none */
    int last_sender;
    size_t last_message;
    uint64_t due_since; /* when its grant became due, plus one; or 0 */
};

struct oracle_message {
    int sender;
    double stamp;
    bool retracted;
    uint64_t sent_at;
    uint16_t owed, owed_in_order, owed_at_once, delivered, told_of_retraction; /* sets of federates */
};

struct oracle {
    struct oracle_federate federates[ORACLE_FEDERATES];
    struct oracle_message *messages;
    size_t message_count;
    bool has_integers;
    uint64_t patience; /* how long a grant may be due; 0 for no limit */
    uint64_t grants, deliveries;
};

void oracle_free(struct oracle *oracle);

/* Calls, told just before they are made. `receivers` are the federates that subscribe to the message. */
void oracle_request(struct oracle *oracle, int federate, enum request_kind request, double time);
size_t oracle_send(struct oracle *oracle, int federate, double stamp, uint16_t receivers);
void oracle_retract(struct oracle *oracle, size_t message);
void oracle_set_lookahead(struct oracle *oracle, int federate, double lookahead);
void oracle_start_regulating(struct oracle *oracle, int federate, double lookahead);
void oracle_stop_regulating(struct oracle *oracle, int federate);
void oracle_stop_constraint(struct oracle *oracle, int federate);
void oracle_resign(struct oracle *oracle, int federate);

/* Callbacks and answers. */
void oracle_regulating(struct oracle *oracle, int federate, double time);
void oracle_constrained(struct oracle *oracle, int federate, double time);
void oracle_deliver(struct oracle *oracle, int federate, size_t index, double stamp, bool in_order);
void oracle_tell_retraction(struct oracle *oracle, int federate, size_t index);
void oracle_grant(struct oracle *oracle, int federate, double time);
/* An undefined GALT or LITS is NAN. */
void oracle_galt(struct oracle *oracle, int federate, double galt, uint64_t asked_at);
void oracle_lits(struct oracle *oracle, int federate, double lits, uint64_t asked_at);

/* Checks that no grant has been due for too long. */
void oracle_review(struct oracle *oracle);

/* For the federates' own use: what one may send now, and whether it may retract a message. */
struct limit oracle_send_limit(const struct oracle *oracle, int federate);
bool oracle_may_retract(const struct oracle *oracle, size_t message);
