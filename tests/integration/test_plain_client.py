"""Federates that have only local.wsdl and a cookie jar, at two Local Services."""

import math
import select
import socket
import struct
import urllib.parse
from concurrent.futures import ThreadPoolExecutor

import pytest
import zeep
from plain import Federate, attribute_regions, attribute_set, attribute_values, callbacks_in, region_set
from servers import CHART_FOM, PATIENCE_SECONDS, PROBE_FOM, ROOT, data_uri, fault, service, wait_until

CONTRACT = ROOT / "wsdl/local.wsdl"
BUS = "<objectModel><objects><objectClass><name>Büs</name></objectClass></objects></objectModel>".encode()
CONVEYING = b"<objectModel><switches><conveyRegionDesignatorSets isEnabled='true'/></switches></objectModel>"


@pytest.fixture
def name(request):
    """A federation's name that no other test uses."""
    return request.node.name


@pytest.fixture
def loner(endpoints):
    return Federate(service(CONTRACT, endpoints["local"]))


@pytest.fixture
def ann(loner, name):
    loner.create(name)
    loner.join(name, "ann")
    return loner


@pytest.fixture
def bob(endpoints, ann, name):
    federate = Federate(service(CONTRACT, endpoints["local2"]))
    federate.join(name, "bob")
    return federate


def share_vehicle(owner, watcher):
    vehicle, speed = owner.vehicle()
    watcher.rti.subscribeObjectClassAttributes(vehicle, attribute_set(speed))
    owner.rti.publishObjectClassAttributes(vehicle, attribute_set(speed))
    instance = owner.rti.registerObjectInstance(vehicle)
    watcher.expect("discoverObjectInstance", objectInstanceDesignator=instance, objectClassDesignator=vehicle)
    return instance, speed


def test_a_federation_runs_from_creation_to_destruction(ann, bob, name):
    at = ann.rti.encodeHLAfloat64Time
    ann.rti.enableTimeRegulation(ann.rti.encodeHLAfloat64TimeInterval(1))
    ann.expect("timeRegulationEnabled", logicalTime=at(0))
    bob.rti.enableTimeConstrained()
    bob.expect("timeConstrainedEnabled", logicalTime=at(0))
    instance, speed = share_vehicle(ann, bob)

    late = ann.rti.updateAttributeValues(instance, attribute_values({speed: bytes(range(256))}), b"late", at(7))
    early = ann.rti.updateAttributeValues(instance, attribute_values({speed: b"\0"}), b"early", at(3))
    ann.rti.timeAdvanceRequest(at(10))
    bob.rti.timeAdvanceRequest(at(10))
    for value, tag, stamp, retraction in ((b"\0", b"early", 3, early), (bytes(range(256)), b"late", 7, late)):
        bob.expect(
            "reflectAttributeValues",
            attributeDesignatorValuePairSet=attribute_values({speed: value}),
            userSuppliedTag=tag,
            timeStamp=at(stamp),
            receivedMessageOrderType="TimeStamp",
            messageRetractionDesignator=retraction,
        )
    bob.expect("timeAdvanceGrant", logicalTime=at(10))

    bob.rti.enableAsynchronousDelivery()
    ann.rti.resignFederationExecution("DeleteObjects")
    bob.expect("removeObjectInstance", objectInstanceDesignator=instance, timeStamp=None)
    bob.rti.resignFederationExecution("NoAction")
    ann.rti.destroyFederationExecution(name)
    with fault("FederationExecutionDoesNotExist", name):
        bob.join(name, "bob")


# ---- Sessions


def test_the_cookie_is_the_session(endpoints, ann):
    stranger = service(CONTRACT, endpoints["local"])
    with fault("NotConnected", "send back its cookie"):
        stranger.getFederateHandle("ann")
    with fault("AlreadyConnected", "already"):
        ann.rti.connect("")
    with fault("FederateIsExecutionMember", "resign"):
        ann.rti.disconnect()

    ann.rti.resignFederationExecution("NoAction")
    ann.rti.disconnect()
    with fault("NotConnected", "connect first"):
        ann.rti.listFederationExecutions()
    ann.rti.connect("")
    with fault("FederateNotExecutionMember", "joined"):
        ann.rti.getFederateHandle("ann")


def test_a_silent_client_is_resigned_and_a_waiting_one_is_not(endpoints, ann, name):
    brief = Federate(service(CONTRACT, endpoints["local2"]), "lease=1.5")
    brief.join(name, "brief")
    instance, _ = share_vehicle(brief, ann)
    assert callbacks_in(brief.rti.waitForCallbacks(1, 2.5)) == []
    assert brief.rti.getObjectInstanceName(instance) == ann.rti.getObjectInstanceName(instance)

    def is_gone():
        try:
            return not ann.rti.getFederateHandle("brief")
        except zeep.exceptions.Fault:
            return True

    ann.expect("removeObjectInstance", objectInstanceDesignator=instance)
    wait_until(is_gone)
    with fault("NotConnected", "lease"):
        brief.rti.getFederateHandle("ann")


# ---- Callbacks


def test_a_wait_ends_with_the_first_callback_and_holds_up_no_other_call(ann, bob):
    assert callbacks_in(bob.rti.waitForCallbacks(10, 0.05)) == []
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(bob.rti.waitForCallbacks, 10, PATIENCE_SECONDS / 2)
        set_of_bob = {"federateDesignator": [bob.rti.getFederateHandle("bob")]}
        ann.rti.registerFederationSynchronizationPoint("go", b"tag", set_of_bob)
    announcement = {"synchronizationPointLabel": "go", "userSuppliedTag": b"tag"}
    assert callbacks_in(waiting.result()) == [("announceSynchronizationPoint", announcement)]
    with fault("RTIinternalError", "from 0 to 300 seconds"):
        bob.rti.waitForCallbacks(1, -1)


def test_callbacks_come_in_batches_once_each_and_not_while_disabled(ann):
    def names(returned):
        return [fields["objectInstanceName"] for _, fields in callbacks_in(returned)], returned.pendingIndicator

    ann.rti.disableCallbacks()
    for instance_name in "abc":
        ann.rti.reserveObjectInstanceName(instance_name)
    assert names(ann.rti.evokeMultipleCallbacks(10)) == ([], 3)
    ann.rti.enableCallbacks()
    assert names(ann.rti.evokeMultipleCallbacks(2)) == (["a", "b"], 1)
    assert names(ann.rti.waitForCallbacks(2, PATIENCE_SECONDS / 2)) == (["c"], 0)


def test_a_callback_has_happened_once_it_is_returned(ann):
    five = ann.rti.encodeHLAfloat64Time(5)
    ann.rti.timeAdvanceRequest(five)
    wait_until(lambda: ann.rti.evokeMultipleCallbacks(0).pendingIndicator == 1)
    with fault("InTimeAdvancingState", "5"):
        ann.rti.timeAdvanceRequest(five)
    ann.expect("timeAdvanceGrant", logicalTime=five)
    assert ann.rti.queryLogicalTime() == five


def test_a_claim_whose_answer_ends_a_wait_is_over(ann, bob):
    instance, speed = share_vehicle(ann, bob)
    vehicle, _ = bob.vehicle()
    bob.rti.publishObjectClassAttributes(vehicle, attribute_set(speed))
    bob.rti.evokeMultipleCallbacks(100)
    with ThreadPoolExecutor() as pool:
        for _ in range(10):  # the wait usually begins before the claim is answered
            waiting = pool.submit(bob.rti.waitForCallbacks, 10, PATIENCE_SECONDS / 2)
            bob.rti.attributeOwnershipAcquisitionIfAvailable(instance, attribute_set(speed))
            assert [kind for kind, _ in callbacks_in(waiting.result())] == ["attributeOwnershipUnavailable"]
    bob.rti.unpublishObjectClassAttributes(vehicle, attribute_set(speed))


def test_unsubscribing_takes_back_what_has_not_been_returned(ann, bob):
    instance, speed = share_vehicle(ann, bob)
    ann.rti.updateAttributeValues(instance, attribute_values({speed: b"1"}), b"")
    wait_until(lambda: bob.rti.evokeMultipleCallbacks(0).pendingIndicator == 1)
    bob.rti.unsubscribeObjectClassAttributes(bob.vehicle()[0], attribute_set(speed))
    assert callbacks_in(bob.rti.evokeMultipleCallbacks(10)) == []


# ---- Designators


@pytest.mark.parametrize(
    "designator", [data_uri(BUS), "data:," + urllib.parse.quote(BUS), "DATA:text/xml;charset=utf-8," + BUS.decode()]
)
def test_a_data_uri_may_be_base64_escaped_or_plain(loner, designator):
    loner.create("uri", "HLAstandardMIM", designator)
    loner.join("uri", "ann")
    assert loner.rti.getObjectClassName(loner.rti.getObjectClassHandle("Büs")) == "HLAobjectRoot.Büs"
    loner.rti.resignFederationExecution("NoAction")
    loner.rti.destroyFederationExecution("uri")


def test_a_path_or_url_is_refused_and_never_fetched(loner, name):
    path = ROOT / "tests/data/probe.xml"
    loner.create(name)
    with socket.create_server(("127.0.0.1", 0)) as bait:
        url = f"http://127.0.0.1:{bait.getsockname()[1]}/probe.xml"
        for designator in (str(path), path.as_uri(), url):
            with fault("CouldNotOpenFDD", "is not a data: URI"):
                loner.create("fetched", designator)
            with fault("CouldNotOpenMIM", "is not a data: URI"):
                loner.create("fetched", mim=designator)
            with fault("CouldNotOpenFDD", "is not a data: URI"):
                loner.join(name, "ann", designator)
        with fault("ErrorReadingFDD", "entit"):
            loner.join(name, "ann", data_uri(f"<!DOCTYPE a [<!ENTITY e SYSTEM '{url}'>]><a>&e;</a>".encode()))
        loner.join(name, "ann", data_uri(f"<!DOCTYPE objectModel SYSTEM '{url}'><objectModel/>".encode()))
        assert select.select([bait], [], [], 0)[0] == []


def test_what_else_a_creation_may_get_wrong(loner, name):
    with fault("CouldNotOpenFDD", "module 2 is not valid base64"):
        loner.create(name, "data:;base64,***")
    with fault("ErrorReadingFDD", "module 2:"):
        loner.create(name, data_uri(PROBE_FOM[:500]))
    with fault("DesignatorIsHLAstandardMIM", "no MIM"):
        loner.create(name, mim="HLAstandardMIM")
    with fault("CouldNotCreateLogicalTimeFactory", "'HLAsundial'"):
        loner.create(name, time="HLAsundial")
    loner.create(name, time=None)


# ---- Encodings and faults


@pytest.mark.parametrize("kind", ["Time", "TimeInterval"])
def test_times_have_the_standards_encodings(loner, kind):
    for type_name, layout, value in (("HLAfloat64", ">d", 0.1 + 0.2), ("HLAinteger64", ">q", 2**63 - 1)):
        encoded = loner.rti[f"encode{type_name}{kind}"](value)
        assert encoded == struct.pack(layout, value)
        assert loner.rti[f"decode{type_name}{kind}"](encoded) == value
        with fault("CouldNotDecode", "8 bytes, not 7"):
            loner.rti[f"decode{type_name}{kind}"](encoded[1:])


def test_epsilon_is_the_least_step(loner):
    assert loner.rti.increaseHLAfloat64TimeByEpsilon(1) == math.nextafter(1, 2)
    assert loner.rti.decreaseHLAfloat64TimeByEpsilon(1) == math.nextafter(1, 0)
    assert loner.rti.increaseHLAinteger64TimeByEpsilon(2**53) == 2**53 + 1
    assert loner.rti.decreaseHLAinteger64TimeByEpsilon(5) == 4
    with fault("InvalidLogicalTime", "no time beyond"):
        loner.rti.increaseHLAinteger64TimeByEpsilon(2**63 - 1)


def test_a_handle_that_one_federate_encodes_another_decodes(ann, bob):
    instance, speed = share_vehicle(ann, bob)
    vehicle, signal = ann.vehicle()[0], ann.rti.getInteractionClassHandle("Signal")
    for kind, *owner, handle in (
        ("ObjectClass", vehicle),
        ("Attribute", vehicle, speed),
        ("InteractionClass", signal),
        ("Parameter", signal, ann.rti.getParameterHandle(signal, "Text")),
        ("ObjectInstance", instance),
        ("Dimension", ann.rti.getDimensionHandle("X")),
        ("Federate", ann.rti.getFederateHandle("bob")),
    ):
        encoded = ann.rti[f"encode{kind}Handle"](*owner, handle)
        assert bob.rti[f"decode{kind}Handle"](*owner, encoded) == handle
        with fault("CouldNotDecode", "8 bytes, not 9"):
            bob.rti[f"decode{kind}Handle"](*owner, encoded + b"\0")


def test_a_fault_names_the_exception_and_ends_nothing(ann, bob):
    instance, speed = share_vehicle(ann, bob)
    with fault("NameNotFound", "'<Größe> & 船'"):
        bob.rti.getObjectClassHandle("<Größe> & 船")
    with fault("AttributeNotOwned", "does not own Speed"):
        bob.rti.updateAttributeValues(instance, attribute_values({speed: b"1"}), b"")
    with fault("ObjectInstanceNotKnown", "'van'"):
        ann.rti.deleteObjectInstance("van", b"")
    with fault("InvalidResignAction", "'Vanish'"):
        ann.rti.resignFederationExecution("Vanish")
    with fault("InvalidLogicalTime", "logicalTime"):
        ann.rti.timeAdvanceRequest(b"\0")
    ann.rti.updateAttributeValues(instance, attribute_values({speed: b"2"}), b"")
    bob.expect("reflectAttributeValues", attributeDesignatorValuePairSet=attribute_values({speed: b"2"}))


# ---- Regions


@pytest.fixture
def sailors(endpoints, loner, name):
    """Two federates of a federation that has the chart and conveys regions."""
    loner.create(name, data_uri(CHART_FOM), data_uri(CONVEYING))
    other = Federate(service(CONTRACT, endpoints["local2"]))
    loner.join(name, "ann")
    other.join(name, "bob")
    return loner, other


def conveyed_ranges(federate, fields):
    return [federate.ranges(region) for region in fields["sentRegionDesignatorSet"]["regionDesignator"]]


def test_regions_route_updates_and_requests(sailors):
    ann, bob = sailors
    ship = ann.rti.getObjectClassHandle("Ship")
    position = ann.rti.getAttributeHandle(ship, "Position")
    spot, eye = ann.region(X=(20, 21), Y=(1, 2)), bob.region(X=(10, 20))
    bob.rti.subscribeObjectClassAttributesWithRegions(ship, attribute_regions(position, eye))
    ann.rti.publishObjectClassAttributes(ship, attribute_set(position))
    instance = ann.rti.registerObjectInstanceWithRegions(ship, attribute_regions(position, spot))
    ann.rti.updateAttributeValues(instance, attribute_values({position: b""}), b"outside")
    ann.move(spot, X=(19, 20))
    ann.rti.updateAttributeValues(instance, attribute_values({position: b""}), b"inside")
    bob.expect("discoverObjectInstance", objectInstanceDesignator=instance)
    reflection = bob.expect("reflectAttributeValues", userSuppliedTag=b"inside")
    assert conveyed_ranges(bob, reflection) == [{"X": (19, 20), "Y": (1, 2)}]

    bob.rti.requestAttributeValueUpdateWithRegions(ship, attribute_regions(position, eye), b"again")
    ann.expect("provideAttributeValueUpdate", objectInstanceDesignator=instance, userSuppliedTag=b"again")
    ann.rti.unassociateRegionsForUpdates(instance, attribute_regions(position, spot))
    ann.rti.updateAttributeValues(instance, attribute_values({position: b""}), b"anywhere")
    bob.expect("reflectAttributeValues", userSuppliedTag=b"anywhere", sentRegionDesignatorSet=region_set())

    ann.rti.associateRegionsForUpdates(instance, attribute_regions(position, spot))
    with fault("RegionInUseForUpdateOrSubscription", "associated with Position"):
        ann.rti.deleteRegion(spot)
    bob.rti.unsubscribeObjectClassAttributesWithRegions(ship, attribute_regions(position, eye))
    bob.rti.deleteRegion(eye)


def test_an_interactions_regions_can_be_read_until_the_next_evoke(sailors):
    ann, bob = sailors
    flare, ear = ann.rti.getInteractionClassHandle("Flare"), bob.region(X=(10, 20))
    bob.rti.subscribeInteractionClassWithRegions(flare, region_set(ear))
    ann.rti.publishInteractionClass(flare)
    for x in (9, 10, 20, 19):
        ann.rti.sendInteractionWithRegions(flare, {}, region_set(ann.region(X=(x, x + 1))), b"")
    wait_until(lambda: bob.rti.evokeMultipleCallbacks(0).pendingIndicator == 2)
    received = [fields for _, fields in callbacks_in(bob.rti.evokeMultipleCallbacks(10))]
    assert [conveyed_ranges(bob, fields) for fields in received] == [[{"X": (10, 11)}], [{"X": (19, 20)}]]

    assert callbacks_in(bob.rti.evokeMultipleCallbacks(10)) == []
    with fault("InvalidRegion", "of its own or conveyed"):
        conveyed_ranges(bob, received[0])
    bob.rti.unsubscribeInteractionClassWithRegions(flare, region_set(ear))
    bob.rti.deleteRegion(ear)


def test_a_bad_range_or_region_is_a_fault_and_changes_nothing(sailors):
    ann, bob = sailors
    region = ann.region(X=(1, 2), Vast=(2**63 - 2, 2**63 - 1))
    for bad in ((5, 5), (6, 5), (0, 101), (-1, 5), (0, -1)):
        with fault("InvalidRangeBound", "not within [0, 100)"):
            ann.move(region, X=bad)
    with fault("RegionNotCreatedByThisFederate", "belongs to"):
        bob.rti.commitRegionModifications(region_set(region))
    with fault("InvalidRegion", "8 bytes"):
        ann.rti.commitRegionModifications(region_set(region[1:]))
    assert ann.ranges(region) == {"X": (1, 2), "Vast": (2**63 - 2, 2**63 - 1)}
    assert ann.rti.getDimensionUpperBound(ann.rti.getDimensionHandle("Vast")) == 2**63 - 1
