#include "lrc-thin/cxx/connection.hpp"

namespace halyard
{

Connection::~Connection()
{
    retire();
    for (hy_rti *rti : retired)
        hy_close(rti);
}

void Connection::retire()
{
    std::lock_guard<std::mutex> lock(mutex);
    if (hy_rti *rti = current.exchange(nullptr))
        retired.push_back(rti);
}

// Closing waits for a running callback, which may need the mutex; and it fails within one, so that one stays.
void Connection::close_retired()
{
    std::vector<hy_rti *> idle;
    {
        std::lock_guard<std::mutex> lock(mutex);
        if (!users)
            idle.swap(retired);
    }
    for (hy_rti *rti : idle) {
        if (hy_close(rti) == HY_OK)
            continue;
        std::lock_guard<std::mutex> lock(mutex);
        retired.push_back(rti);
    }
}

hy_status Connection::open(const char *settings, hy_callback_model model, const hy_callbacks &callbacks, void *context)
{
    close_retired();
    hy_rti *rti = nullptr, *none = nullptr;
    hy_status status = hy_connect(settings, model, &callbacks, context, &rti);
    if (status == HY_OK && !current.compare_exchange_strong(none, rti)) {
        hy_close(rti);
        return HY_ALREADY_CONNECTED;
    }
    return status;
}

hy_status Connection::disconnect()
{
    hy_status status = is_open() ? hy_disconnect(Use(*this)) : HY_OK;
    if (status != HY_OK)
        return status;
    retire();
    close_retired();
    return HY_OK;
}

void Connection::note_failure(const char *name, std::string (*describe)()) noexcept
{
    std::lock_guard<std::mutex> lock(mutex);
    if (failures++)
        return;
    try {
        first_failure = std::string("the federate's ") + name + " threw " + describe();
    } catch (...) {
        first_failure.clear();
    }
}

bool Connection::take_failure(std::string &sentence)
{
    if (!failures)
        return false;
    std::lock_guard<std::mutex> lock(mutex);
    unsigned long count = failures.exchange(0);
    sentence = first_failure.empty() ? "a callback threw an exception" : first_failure;
    if (count > 1)
        sentence += "; " + std::to_string(count - 1) + " later callbacks threw too";
    return count > 0;
}

std::string describe_foreign_exception()
{
    try {
        throw;
    } catch (const std::exception &exception) {
        return std::string("an exception: ") + exception.what();
    } catch (...) {
        return "something that is no exception class";
    }
}

} // namespace halyard
