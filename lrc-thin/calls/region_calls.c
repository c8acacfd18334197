/* Clause 9, data distribution management. */
#include "lrc-thin/call.h"

hy_status hy_create_region(hy_rti *rti, const hy_dimension *dimensions, size_t count, hy_region *region)
{
    return QUERY(rti, region, create_region, {dimensions, count});
}

hy_status hy_delete_region(hy_rti *rti, hy_region region)
{
    return rti_call(rti, MESSAGE(delete_region, region));
}
