// What the two C++ APIs share: an ambassador's connection, and the fence between callbacks and C.
#pragma once

#include <atomic>
#include <exception>
#include <mutex>
#include <string>
#include <vector>

#include "halyard.h"

namespace halyard
{

// An ambassador may connect many times, and any thread may be in a call when another disconnects. So a connection that
// is over is closed only once no call is using it.
class Connection
{
  public:
    // Stands for the present connection during one call of the C API. Without one it is NULL, and the call fails with
    // NotConnected.
    class Use
    {
      public:
        explicit Use(const Connection &connection) : owner(connection)
        {
            ++owner.users;
            rti = owner.current;
        }
        ~Use()
        {
            --owner.users;
        }
        Use(const Use &) = delete;
        Use &operator=(const Use &) = delete;

        operator hy_rti *() const
        {
            return rti;
        }

      private:
        const Connection &owner;
        hy_rti *rti;
    };

    Connection() = default;
    Connection(const Connection &) = delete;
    Connection &operator=(const Connection &) = delete;
    // Waits for a callback that is running. A federate that is still joined is dropped.
    ~Connection();

    bool is_open() const
    {
        return current != nullptr;
    }

    // There must be no open connection. The callbacks are given `context`.
    hy_status open(const char *settings, hy_callback_model model, const hy_callbacks &callbacks, void *context);
    // Succeeds if there is no connection.
    hy_status disconnect();
    // From connection_lost: the ambassador counts as not connected from now on.
    void retire();

    // Runs a federate's callback. What it throws stops here, as the words that `describe` has for it.
    template <class Callback> void deliver(const char *name, std::string (*describe)(), Callback callback) noexcept
    {
        try {
            callback();
        } catch (...) {
            note_failure(name, describe);
        }
    }

    // Takes the sentence about the callbacks that have thrown since it was last taken; false if none has.
    bool take_failure(std::string &sentence);

  private:
    void note_failure(const char *name, std::string (*describe)()) noexcept;
    void close_retired();

    std::atomic<hy_rti *> current{nullptr};
    mutable std::atomic<unsigned> users{0};
    std::atomic<unsigned long> failures{0};
    std::mutex mutex; // for the two below
    std::vector<hy_rti *> retired;
    std::string first_failure;
};

// For a `describe`, inside a handler: the words for an exception that is not one of the API's own.
std::string describe_foreign_exception();

} // namespace halyard
