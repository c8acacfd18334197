// What stands behind an RTIambassador: its connection, and the little that HLA 1.3 asks of it that is not the RTI's.
#pragma once

#include <set>

#include "hla13/RTI.hh"
#include "lrc-thin/cxx/connection.hpp"
#include "lrc-thin/hla13/region.hpp"
#include "lrc-thin/hla13/translate.hpp"

namespace hla13
{

// HLA 1.3 lets a federate change its lookahead while it does not regulate, or is advancing. The RTI takes it at neither
// time, so it waits here.
struct Lookahead {
    std::atomic<double> value{0};
    std::atomic<bool> is_untold{false};
};

// The attributes that the federate has been asked to release, and has not answered for.
class ReleaseRequests
{
  public:
    void note(hy_instance instance, const hy_attribute *attributes, size_t count);
    // Returns one that it was not asked for, or 0.
    hy_attribute answer(hy_instance instance, const Handles &attributes);
    void forget(hy_instance instance);
    void clear();

  private:
    std::mutex mutex;
    std::set<std::pair<hy_instance, hy_attribute>> asked;
};

} // namespace hla13

struct RTIambPrivateData {
    std::atomic<unsigned> ambassadors{1};
    std::atomic<unsigned> holders{1}; // the ambassadors as one, and each tick that is running
    std::atomic<RTI::FederateAmbassador *> federate{nullptr};
    hla13::Regions regions;
    hla13::Lookahead lookahead;
    hla13::ReleaseRequests release_requests;
    // How many ticks have followed each other at once, with no callback or other service between them.
    std::atomic<unsigned> idle_ticks{0};
    std::atomic<int64_t> last_tick_ended{0}; // in nanoseconds
    std::mutex connecting;
    halyard::Connection connection; // last, so that it is closed first
};

namespace hla13
{

using Session = RTIambPrivateData;

// The connection, for one service. An ambassador that has none has not joined.
class Rti : public halyard::Connection::Use
{
  public:
    explicit Rti(Session *session);
};

// The callbacks' context is the session.
const hy_callbacks &callbacks();

// At a grant, or when regulation begins: gives the RTI a lookahead that it has not been told.
void lookahead_tell(Session *session);
// After a restore: takes the saved lookahead, if the federate was regulating.
void lookahead_restore(Session *session);

// Sets the four advisory switches as HLA 1.3 has them at first.
void switches_reset(hy_rti *rti);

} // namespace hla13
