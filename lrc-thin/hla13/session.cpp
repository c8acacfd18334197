// An ambassador's life: connecting, federation management, and ticking.
#include "lrc-thin/hla13/session.hpp"

#include <time.h>

#include <cmath>
#include <memory>

namespace hla13
{

Rti::Rti(Session *session) : Use(session->connection)
{
    if (!*this)
        throw RTI::FederateNotExecutionMember("the federate has not joined a federation");
    session->idle_ticks.store(0, std::memory_order_relaxed);
}

namespace
{

// A federate is spinning once this many idle ticks have each begun this soon after the last.
const unsigned SPINNING_TICKS = 16;
const int64_t SPINNING_GAP_NANOSECONDS = 2000;
const double SPINNING_WAIT_SECONDS = 0.001;
// A flood of callbacks does not keep a plain tick from returning.
const double LONGEST_TICK_SECONDS = 0.1;

int64_t nanoseconds_now()
{
    timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

// HLA 1.3 has no service to connect. A connection that has been lost is replaced.
Session *connected(Session *session)
{
    std::lock_guard<std::mutex> lock(session->connecting);
    hy_time_type type;
    if (hy_get_time_type(halyard::Connection::Use(session->connection), &type) != HY_NOT_CONNECTED)
        return session;
    session->connection.retire();
    check(session->connection.open(nullptr, HY_EVOKED, callbacks(), session));
    return session;
}

void forget_membership(Session *session)
{
    session->regions.abandon();
    session->release_requests.clear();
    session->lookahead.value = 0;
    session->lookahead.is_untold = false;
}

struct Release {
    void operator()(Session *session) const
    {
        if (--session->holders == 0)
            delete session;
    }
};
using Hold = std::unique_ptr<Session, Release>;

// A callback may delete its ambassador, so the session must last until the tick is over.
Hold hold(Session *session)
{
    session->holders++;
    return Hold(session);
}

hy_resign_action action_of(RTI::ResignAction action)
{
    static const hy_resign_action actions[] = {HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES, HY_DELETE_OBJECTS,
                                               HY_DELETE_OBJECTS_THEN_DIVEST, HY_NO_ACTION};
    if (action < RTI::RELEASE_ATTRIBUTES || action > RTI::NO_ACTION)
        throw RTI::InvalidResignAction(Reason("%d is not a resign action", action));
    return actions[action - RTI::RELEASE_ATTRIBUTES];
}

void sleep_for(double seconds)
{
    if (!(seconds > 0))
        return;
    double whole, fraction = std::modf(std::fmin(seconds, INT32_MAX), &whole);
    timespec duration = {static_cast<time_t>(whole), static_cast<long>(fraction * 1e9)};
    nanosleep(&duration, nullptr);
}

// With no `maximum`, it returns after one callback. Without a connection there are none, and it only waits.
RTI::Boolean evoke(Session *session, double minimum, const double *maximum)
{
    halyard::Connection::Use rti(session->connection);
    if (!rti) {
        sleep_for(minimum);
        return RTI::RTI_FALSE;
    }
    bool more = false;
    check(maximum ? hy_evoke_many(rti, minimum, *maximum, &more) : hy_evoke(rti, minimum, &more));
    std::string failure;
    if (session->connection.take_failure(failure))
        throw RTI::RTIinternalError(failure.c_str());
    return RTI::Boolean(more);
}

} // namespace

} // namespace hla13

using namespace hla13;

RTI::RTIambassador::RTIambassador() : session(new (std::nothrow) Session), reserved(nullptr)
{
    if (!session)
        throw MemoryExhausted("there is no memory for an ambassador");
}

RTI::RTIambassador::RTIambassador(const RTIambassador &other) : session(other.session), reserved(other.reserved)
{
    session->ambassadors++;
}

RTI::RTIambassador &RTI::RTIambassador::operator=(const RTIambassador &other)
{
    if (this != &other) {
        RTIambassador copy(other);
        std::swap(session, copy.session);
    }
    return *this;
}

RTI::RTIambassador::~RTIambassador()
{
    if (--session->ambassadors)
        return;
    session->federate = nullptr;
    Release()(session);
}

RTI::Boolean RTI::RTIambassador::tick()
{
    Hold held = hold(session);
    if (nanoseconds_now() - held->last_tick_ended > SPINNING_GAP_NANOSECONDS)
        held->idle_ticks = 0;
    if (++held->idle_ticks > SPINNING_TICKS)
        evoke(held.get(), SPINNING_WAIT_SECONDS, nullptr);
    Boolean more = evoke(held.get(), 0, &LONGEST_TICK_SECONDS);
    held->last_tick_ended = nanoseconds_now();
    return more;
}

RTI::Boolean RTI::RTIambassador::tick(TickTime minimum, TickTime maximum)
{
    return evoke(hold(session).get(), minimum, maximum < minimum ? nullptr : &maximum);
}

RTI::Boolean RTI::RTIambassador::tick2()
{
    return tick(HUGE_VAL, 0);
}

void RTI::RTIambassador::createFederationExecution(const char *federation, const char *file)
{
    check(hy_create_federation(Rti(connected(session)), federation, file));
}

void RTI::RTIambassador::destroyFederationExecution(const char *federation)
{
    check(hy_destroy_federation(Rti(connected(session)), federation));
}

// What HLA 1.3 calls a federate's name need not be unique, and is what a restore goes by: it is a type.
RTI::FederateHandle RTI::RTIambassador::joinFederationExecution(const char *type, const char *federation,
                                                                FederateAmbassadorPtr ambassador)
{
    if (!ambassador)
        throw RTIinternalError("the federate ambassador is NULL");
    Rti rti(connected(session));
    hy_federate federate;
    check(hy_join(rti, federation, nullptr, type, &federate));
    forget_membership(session);
    session->federate = ambassador;
    switches_reset(rti);
    return handle_from(federate);
}

void RTI::RTIambassador::resignFederationExecution(ResignAction action)
{
    check(hy_cancel_and_resign(Rti(session), action_of(action)));
    session->federate = nullptr;
    forget_membership(session);
}

void RTI::RTIambassador::registerFederationSynchronizationPoint(const char *label, const char *tag)
{
    check(hy_register_sync_point(Rti(session), label, tag_of(tag), nullptr, 0));
}

void RTI::RTIambassador::registerFederationSynchronizationPoint(const char *label, const char *tag,
                                                                const FederateHandleSet &federates)
{
    Handles list(federates);
    check(hy_register_sync_point(Rti(session), label, tag_of(tag), list.data(), list.size()));
}

void RTI::RTIambassador::synchronizationPointAchieved(const char *label)
{
    check(hy_achieve_sync_point(Rti(session), label, true));
}

void RTI::RTIambassador::requestFederationSave(const char *label, const FedTime &time)
{
    Rti rti(session);
    check(hy_request_save(rti, label, time_of(rti, time)));
}

void RTI::RTIambassador::requestFederationSave(const char *label)
{
    check(hy_request_save(Rti(session), label, HY_NO_TIME));
}

void RTI::RTIambassador::federateSaveBegun()
{
    check(hy_begin_save(Rti(session)));
}

void RTI::RTIambassador::federateSaveComplete()
{
    check(hy_complete_save(Rti(session), true));
}

void RTI::RTIambassador::federateSaveNotComplete()
{
    check(hy_complete_save(Rti(session), false));
}

void RTI::RTIambassador::requestFederationRestore(const char *label)
{
    check(hy_request_restore(Rti(session), label));
}

void RTI::RTIambassador::federateRestoreComplete()
{
    check(hy_complete_restore(Rti(session), true));
}

void RTI::RTIambassador::federateRestoreNotComplete()
{
    check(hy_complete_restore(Rti(session), false));
}
