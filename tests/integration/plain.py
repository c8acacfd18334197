"""A federate that is only a SOAP client with a cookie jar."""

from servers import PROBE_FOM, data_uri, wait_until
from zeep.helpers import serialize_object


def attribute_set(*handles):
    return {"attributeDesignator": list(handles)}


def attribute_values(values):
    pairs = [{"attributeDesignator": handle, "attributeValue": value} for handle, value in values.items()]
    return {"attributeDesignatorValuePair": pairs}


def region_set(*regions):
    return {"regionDesignator": list(regions)}


def attribute_regions(attribute, *regions):
    pair = {"attributeDesignatorSet": attribute_set(attribute), "regionDesignatorSet": region_set(*regions)}
    return {"attributeDesignatorSetRegionDesignatorSetPair": [pair]}


def bounds(lower, upper):
    return {"lowerRangeBound": lower, "upperRangeBound": upper}


def callbacks_in(returned):
    """The (name, fields) of each callback that evokeMultipleCallbacks or waitForCallbacks has returned."""
    choices = serialize_object(returned.callbackArray.callback, dict) if returned.callbackArray else []
    return [(name, fields) for choice in choices for name, fields in choice.items() if fields is not None]


class Federate:
    def __init__(self, rti, settings=""):
        self.rti = rti
        self.inbox = []
        rti.connect(settings)

    def create(self, federation, *designators, mim=None, time="HLAfloat64Time"):
        self.rti.createFederationExecution(federation, {"fomModule": [data_uri(PROBE_FOM), *designators]}, mim, time)

    def join(self, federation, name, *designators):
        return self.rti.joinFederationExecution(name, "plain", federation, {"fomModule": list(designators)})

    def vehicle(self):
        """The handles of Vehicle and its Speed."""
        vehicle = self.rti.getObjectClassHandle("HLAobjectRoot.Vehicle")
        return vehicle, self.rti.getAttributeHandle(vehicle, "Speed")

    def region(self, **ranges):
        """A committed region, from ranges such as X=(10, 20)."""
        region = self.rti.createRegion({"dimensionDesignator": list(map(self.rti.getDimensionHandle, ranges))})
        self.move(region, **ranges)
        return region

    def move(self, region, **ranges):
        for name, (lower, upper) in ranges.items():
            self.rti.setRangeBounds(region, self.rti.getDimensionHandle(name), bounds(lower, upper))
        self.rti.commitRegionModifications(region_set(region))

    def ranges(self, region):
        """In the form that region() takes."""
        read = {each: self.rti.getRangeBounds(region, each) for each in self.rti.getDimensionHandleSet(region)}
        return {self.rti.getDimensionName(key): (at.lowerRangeBound, at.upperRangeBound) for key, at in read.items()}

    def has_callback(self):
        self.inbox += callbacks_in(self.rti.evokeMultipleCallbacks(0 if self.inbox else 1))
        return bool(self.inbox)

    def expect(self, name, **fields):
        """The next callback must be this one, with at least these fields. Returns all its fields."""
        wait_until(self.has_callback)
        got_name, got = self.inbox.pop(0)
        assert (got_name, {key: got.get(key) for key in fields}) == (name, fields)
        return got
