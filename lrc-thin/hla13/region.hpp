// An HLA 1.3 region is one of the RTI's regions for each extent. Its token is the first one's handle.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "lrc-thin/hla13/translate.hpp"

namespace hla13
{

class Regions;

class Region final : public RTI::Region
{
  public:
    Region(Regions &keeper, hy_region first);
    ~Region() override;

    RTI::ULong getRangeLowerBound(RTI::ExtentIndex extent, RTI::DimensionHandle dimension) const override;
    RTI::ULong getRangeUpperBound(RTI::ExtentIndex extent, RTI::DimensionHandle dimension) const override;
    void setRangeLowerBound(RTI::ExtentIndex extent, RTI::DimensionHandle dimension, RTI::ULong bound) override;
    void setRangeUpperBound(RTI::ExtentIndex extent, RTI::DimensionHandle dimension, RTI::ULong bound) override;
    RTI::SpaceHandle getSpaceHandle() const noexcept override;
    RTI::ULong getNumberOfExtents() const noexcept override;
    RTI::ULong getRangeLowerBoundNotificationLimit(RTI::ExtentIndex extent,
                                                   RTI::DimensionHandle dimension) const override;
    RTI::ULong getRangeUpperBoundNotificationLimit(RTI::ExtentIndex extent,
                                                   RTI::DimensionHandle dimension) const override;

    // Makes the other extents in the RTI, and commits all as the whole space.
    void create(hy_rti *rti, hy_space in_space, RTI::ULong count);
    // Takes on what the RTI has under the token. If that is nothing, it has no extents and returns false.
    bool load(hy_rti *rti);
    // All extents or none.
    void commit(hy_rti *rti);

    hy_attribute_regions with(const hy_attribute *attributes, size_t count) const
    {
        return {attributes, count, extents.data(), extents.size()};
    }

    const hy_region token;
    std::vector<hy_region> extents; // none if the RTI does not have the region

  private:
    struct Range {
        RTI::ULong lower, upper;
    };
    struct Axis {
        hy_dimension dimension;
        uint64_t end;
    };

    void take_space(hy_rti *rti, hy_space in_space);
    size_t place_of(RTI::ExtentIndex extent, RTI::DimensionHandle dimension) const;
    void check_range(size_t place) const;

    Regions &regions;
    hy_space space = 0;
    std::vector<Axis> axes;
    std::vector<Range> drafted, committed; // for each extent, one for each axis
};

// An ambassador's regions. One that the RTI no longer has stays until it is deleted, since the federate may point to
// it.
class Regions
{
  public:
    ~Regions();

    void add(Region *region);
    void remove(const Region *region);
    // Takes any pointer, and does not follow one that it does not know.
    Region &find(const RTI::Region *region);
    Region *find_token(hy_rti *rti, hy_region token);

    // These follow the federate's membership, and a restore.
    void abandon();
    void begin_restore();
    void end_restore(hy_rti *rti);

  private:
    std::recursive_mutex mutex;
    std::map<const RTI::Region *, Region *> by_address;
    std::map<hy_region, Region *> by_token; // those of the present membership
    bool is_restoring = false;
};

} // namespace hla13
