// Takes libhalyard's callbacks to a FederateAmbassador.
#pragma once

#include <RTI/FederateAmbassador.h>

#include "lrc-thin/cxx/connection.hpp"

namespace halyard
{

struct Containers;

// The context of the callbacks. It must outlive the connection.
struct Recipient {
    explicit Recipient(Connection &fence);
    ~Recipient();

    static hy_callbacks callbacks();
    // Whether the calling thread is in a callback to this recipient.
    bool is_in_callback() const;

    Connection &connection;
    std::atomic<rti1516e::FederateAmbassador *> federate{nullptr};
    std::atomic<Containers *> spare{nullptr}; // owned
};

} // namespace halyard
