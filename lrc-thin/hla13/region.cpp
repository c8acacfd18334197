#include "lrc-thin/hla13/region.hpp"

#include <cinttypes>

namespace hla13
{

Region::Region(Regions &keeper, hy_region first) : token(first), regions(keeper)
{
    regions.add(this);
}

Region::~Region()
{
    regions.remove(this);
}

size_t Region::place_of(RTI::ExtentIndex extent, RTI::DimensionHandle dimension) const
{
    if (extent >= extents.size())
        throw RTI::ArrayIndexOutOfBounds(Reason("there is no extent %u in a region of %zu", extent, extents.size()));
    for (size_t axis = 0; axis < axes.size(); axis++)
        if (axes[axis].dimension == dimension)
            return extent * axes.size() + axis;
    throw RTI::ArrayIndexOutOfBounds(Reason("the region's space has no dimension with the handle %u", dimension));
}

RTI::ULong Region::getRangeLowerBound(RTI::ExtentIndex extent, RTI::DimensionHandle dimension) const
{
    return drafted[place_of(extent, dimension)].lower;
}

RTI::ULong Region::getRangeUpperBound(RTI::ExtentIndex extent, RTI::DimensionHandle dimension) const
{
    return drafted[place_of(extent, dimension)].upper;
}

void Region::setRangeLowerBound(RTI::ExtentIndex extent, RTI::DimensionHandle dimension, RTI::ULong bound)
{
    drafted[place_of(extent, dimension)].lower = bound;
}

void Region::setRangeUpperBound(RTI::ExtentIndex extent, RTI::DimensionHandle dimension, RTI::ULong bound)
{
    drafted[place_of(extent, dimension)].upper = bound;
}

RTI::SpaceHandle Region::getSpaceHandle() const noexcept
{
    return static_cast<RTI::SpaceHandle>(space);
}

RTI::ULong Region::getNumberOfExtents() const noexcept
{
    return static_cast<RTI::ULong>(extents.size());
}

RTI::ULong Region::getRangeLowerBoundNotificationLimit(RTI::ExtentIndex extent, RTI::DimensionHandle dimension) const
{
    return committed[place_of(extent, dimension)].lower;
}

RTI::ULong Region::getRangeUpperBoundNotificationLimit(RTI::ExtentIndex extent, RTI::DimensionHandle dimension) const
{
    return committed[place_of(extent, dimension)].upper;
}

void Region::take_space(hy_rti *rti, hy_space in_space)
{
    const hy_dimension *dimensions;
    size_t count;
    check(hy_get_space_dimensions(rti, in_space, &dimensions, &count));
    space = in_space;
    axes.resize(count);
    for (size_t i = 0; i < count; i++) {
        axes[i].dimension = dimensions[i];
        check(hy_get_dimension_upper_bound(rti, dimensions[i], &axes[i].end));
    }
}

void Region::create(hy_rti *rti, hy_space in_space, RTI::ULong count)
{
    take_space(rti, in_space);
    committed = drafted = std::vector<Range>(count * axes.size(), Range{MIN_EXTENT, MAX_EXTENT});
    extents.push_back(token);
    for (hy_region extent; extents.size() < count; extents.push_back(extent))
        check(hy_create_extent(rti, space, token, &extent));
    commit(rti);
}

bool Region::load(hy_rti *rti)
{
    const hy_region *handles;
    size_t count;
    hy_space in_space;
    extents.clear();
    hy_status status = hy_get_extents(rti, token, &handles, &count);
    if (status == HY_INVALID_REGION)
        return false;
    check(status);
    check(hy_get_extent_space(rti, token, &in_space));
    take_space(rti, in_space);
    drafted.resize(count * axes.size());
    for (size_t place = 0; place < drafted.size(); place++) {
        const Axis &axis = axes[place % axes.size()];
        uint64_t lower, upper;
        check(hy_get_range(rti, handles[place / axes.size()], axis.dimension, &lower, &upper));
        drafted[place] = {handle_from(lower), upper > MAX_EXTENT ? MAX_EXTENT : handle_from(upper)};
    }
    committed = drafted;
    extents.assign(handles, handles + count);
    return true;
}

void Region::check_range(size_t place) const
{
    Range range = drafted[place];
    const Axis &axis = axes[place % axes.size()];
    if (range.lower > range.upper || range.lower >= axis.end)
        throw RTI::InvalidExtents(
            Reason("in dimension %" PRIu64 " of extent %zu, the lower bound %u is %s %" PRIu64, axis.dimension,
                   place / axes.size(), range.lower,
                   range.lower > range.upper ? "above the upper bound" : "not below the dimension's end",
                   range.lower > range.upper ? range.upper : axis.end));
}

// A dimension from a 1516 FOM may end before MAX_EXTENT, and one from a .fed file ends far beyond it.
void Region::commit(hy_rti *rti)
{
    for (size_t place = 0; place < drafted.size(); place++)
        check_range(place);
    for (size_t place = 0; place < drafted.size(); place++) {
        const Axis &axis = axes[place % axes.size()];
        uint64_t lower = drafted[place].lower, upper = drafted[place].upper;
        upper = upper == MAX_EXTENT || upper > axis.end ? axis.end : upper + (upper == lower);
        check(hy_set_range(rti, extents[place / axes.size()], axis.dimension, lower, upper));
    }
    check(hy_commit_regions(rti, extents.data(), extents.size()));
    committed = drafted;
}

using Lock = std::lock_guard<std::recursive_mutex>;

Regions::~Regions()
{
    std::map<const RTI::Region *, Region *> all;
    all.swap(by_address);
    for (const auto &entry : all)
        delete entry.second;
}

void Regions::add(Region *region)
{
    Lock lock(mutex);
    by_address[region] = region;
    by_token[region->token] = region;
}

void Regions::remove(const Region *region)
{
    Lock lock(mutex);
    by_address.erase(region);
    auto entry = by_token.find(region->token);
    if (entry != by_token.end() && entry->second == region)
        by_token.erase(entry);
}

Region &Regions::find(const RTI::Region *region)
{
    Lock lock(mutex);
    auto entry = by_address.find(region);
    if (entry == by_address.end())
        throw RTI::RegionNotKnown("the region is not one that this ambassador has created, or it has been deleted");
    if (entry->second->extents.empty() && is_restoring)
        throw RTI::RestoreInProgress("the region is not there until the federation is restored");
    if (entry->second->extents.empty())
        throw RTI::RegionNotKnown("the region has ended with a resignation or a restore");
    return *entry->second;
}

// The RTI has a save's regions only once every federate has restored, and a federate asks for them before that.
Region *Regions::find_token(hy_rti *rti, hy_region token)
{
    Lock lock(mutex);
    auto entry = by_token.find(token);
    if (entry != by_token.end() && (is_restoring || !entry->second->extents.empty()))
        return entry->second;
    std::unique_ptr<Region> region(entry == by_token.end() ? new Region(*this, token) : nullptr);
    if (!region || (!is_restoring && !region->load(rti)))
        throw RTI::RegionNotKnown(Reason("no region has the token %" PRIu64, token));
    return region.release();
}

void Regions::abandon()
{
    Lock lock(mutex);
    for (const auto &entry : by_token)
        entry.second->extents.clear();
    by_token.clear();
    is_restoring = false;
}

void Regions::begin_restore()
{
    Lock lock(mutex);
    is_restoring = true;
}

void Regions::end_restore(hy_rti *rti)
{
    Lock lock(mutex);
    is_restoring = false;
    for (const auto &entry : by_token)
        entry.second->load(rti);
}

} // namespace hla13
