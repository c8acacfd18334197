// Time management.
#include "hla13/fedtime.hh"
#include "lrc-thin/hla13/session.hpp"

namespace hla13
{

namespace
{

// Returns false if the RTI takes no lookahead at present.
bool modify_lookahead(hy_rti *rti, const RTI::FedTime &lookahead)
{
    hy_status status = hy_modify_lookahead(rti, time_of(rti, lookahead, HY_INVALID_LOOKAHEAD));
    if (status == HY_TIME_REGULATION_IS_NOT_ENABLED || status == HY_IN_TIME_ADVANCING_STATE)
        return false;
    check(status);
    return true;
}

void request(hy_status (*function)(hy_rti *, hy_time), Session *session, const RTI::FedTime &time)
{
    Rti rti(session);
    check(function(rti, time_of(rti, time)));
}

void set_result(RTI::FedTime &result, double value)
{
    if (!dynamic_cast<RTIfedTime *>(&result))
        throw RTI::RTIinternalError("the time for the result is not an RTIfedTime");
    result = RTIfedTime(value);
}

void query(hy_status (*function)(hy_rti *, hy_time *), Session *session, RTI::FedTime &result)
{
    hy_time time;
    check(function(Rti(session), &time));
    set_result(result, value_from(time));
}

} // namespace

void lookahead_tell(Session *session)
{
    if (session->lookahead.is_untold.exchange(false))
        modify_lookahead(Rti(session), RTIfedTime(session->lookahead.value.load()));
}

void lookahead_restore(Session *session)
{
    hy_time saved;
    session->lookahead.is_untold = false;
    if (hy_query_lookahead(Rti(session), &saved) == HY_OK)
        session->lookahead.value = value_from(saved);
}

} // namespace hla13

using namespace hla13;

void RTI::RTIambassador::enableTimeRegulation(const FedTime &time, const FedTime &lookahead)
{
    Rti rti(session);
    check(hy_enable_regulation_at(rti, time_of(rti, time), time_of(rti, lookahead, HY_INVALID_LOOKAHEAD)));
    session->lookahead.value = value_of(lookahead);
    session->lookahead.is_untold = false;
}

void RTI::RTIambassador::disableTimeRegulation()
{
    check(hy_disable_regulation(Rti(session)));
}

void RTI::RTIambassador::enableTimeConstrained()
{
    check(hy_enable_constraint(Rti(session)));
}

void RTI::RTIambassador::disableTimeConstrained()
{
    check(hy_disable_constraint(Rti(session)));
}

void RTI::RTIambassador::timeAdvanceRequest(const FedTime &time)
{
    request(hy_request_time_advance, session, time);
}

void RTI::RTIambassador::timeAdvanceRequestAvailable(const FedTime &time)
{
    request(hy_request_time_advance_available, session, time);
}

void RTI::RTIambassador::nextEventRequest(const FedTime &time)
{
    request(hy_request_next_message, session, time);
}

void RTI::RTIambassador::nextEventRequestAvailable(const FedTime &time)
{
    request(hy_request_next_message_available, session, time);
}

void RTI::RTIambassador::flushQueueRequest(const FedTime &time)
{
    request(hy_request_flush_queue, session, time);
}

void RTI::RTIambassador::enableAsynchronousDelivery()
{
    check(hy_enable_asynchronous_delivery(Rti(session)));
}

void RTI::RTIambassador::disableAsynchronousDelivery()
{
    check(hy_disable_asynchronous_delivery(Rti(session)));
}

void RTI::RTIambassador::queryLBTS(FedTime &time)
{
    query(hy_query_galt, session, time);
}

void RTI::RTIambassador::queryMinNextEventTime(FedTime &time)
{
    query(hy_query_lits, session, time);
}

void RTI::RTIambassador::queryFederateTime(FedTime &time)
{
    query(hy_query_logical_time, session, time);
}

void RTI::RTIambassador::modifyLookahead(const FedTime &lookahead)
{
    Rti rti(session);
    double value = value_of(lookahead, HY_INVALID_LOOKAHEAD);
    if (!(value >= 0))
        throw InvalidLookahead(Reason("a lookahead must be 0 or more, not %.15g", value));
    session->lookahead.is_untold = !modify_lookahead(rti, lookahead);
    session->lookahead.value = value;
}

void RTI::RTIambassador::queryLookahead(FedTime &lookahead)
{
    hy_time time;
    hy_status status = hy_query_lookahead(Rti(session), &time);
    if (status != HY_TIME_REGULATION_IS_NOT_ENABLED)
        check(status);
    set_result(lookahead, status == HY_OK ? value_from(time) : session->lookahead.value.load());
}

void RTI::RTIambassador::retract(EventRetractionHandle retraction)
{
    hy_status status = hy_retract(Rti(session), retraction_of(retraction));
    check(status == HY_TIME_REGULATION_IS_NOT_ENABLED ? HY_INVALID_MESSAGE_RETRACTION_HANDLE : status);
}
