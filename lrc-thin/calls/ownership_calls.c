/* Clause 7, ownership management. */
#include "lrc-thin/call.h"

hy_status hy_divest(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    return rti_call(rti, MESSAGE(unconditional_attribute_ownership_divestiture, instance, {attributes, count}));
}

hy_status hy_negotiate_divestiture(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count,
                                   hy_bytes tag)
{
    return rti_call(rti, MESSAGE(negotiated_attribute_ownership_divestiture, instance, {attributes, count}, tag));
}

hy_status hy_confirm_divestiture(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count,
                                 hy_bytes tag)
{
    return rti_call(rti, MESSAGE(confirm_divestiture, instance, {attributes, count}, tag));
}

hy_status hy_divest_if_wanted(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count,
                              const hy_attribute **divested, size_t *divested_count)
{
    return rti_query_handles(rti, MESSAGE(attribute_ownership_divestiture_if_wanted, instance, {attributes, count}),
                             divested, divested_count);
}

hy_status hy_cancel_divestiture(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    return rti_call(rti, MESSAGE(cancel_negotiated_attribute_ownership_divestiture, instance, {attributes, count}));
}

hy_status hy_deny_release(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    return rti_call(rti, MESSAGE(attribute_ownership_release_denied, instance, {attributes, count}));
}

hy_status hy_acquire(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count, hy_bytes tag)
{
    return rti_call(rti, MESSAGE(attribute_ownership_acquisition, instance, {attributes, count}, tag));
}

hy_status hy_acquire_if_available(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    return rti_call(rti, MESSAGE(attribute_ownership_acquisition_if_available, instance, {attributes, count}));
}

hy_status hy_cancel_acquisition(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    return rti_call(rti, MESSAGE(cancel_attribute_ownership_acquisition, instance, {attributes, count}));
}

hy_status hy_query_ownership(hy_rti *rti, hy_instance instance, hy_attribute attribute)
{
    return rti_call(rti, MESSAGE(query_attribute_ownership, instance, attribute));
}

hy_status hy_owns_attribute(hy_rti *rti, hy_instance instance, hy_attribute attribute, bool *owns)
{
    return QUERY(rti, owns, is_attribute_owned_by_federate, instance, attribute);
}
