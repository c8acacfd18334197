"""Halyard against the standard's own WSDL, which is not ours to distribute. These need it in ../shared."""

import subprocess
import sys

import pytest
import zeep
from lxml import etree
from plain import Federate, attribute_set, attribute_values
from servers import IEEE, PATIENCE_SECONDS, ROOT, eight_servers, fault, service

STANDARD = ROOT.parent / "shared/standard/hla1516e.wsdl"
CHECK = ROOT.parent / "shared/checks/ieee_ws_federate.py"
XSD = "http://www.w3.org/2001/XMLSchema"

pytestmark = pytest.mark.skipif(not (STANDARD.exists() and CHECK.exists()), reason="../shared is not there")


def run_check(*urls):
    done = subprocess.run([sys.executable, "-B", CHECK, *urls], capture_output=True, timeout=PATIENCE_SECONDS)
    assert (done.returncode, done.stdout) == (0, b"a client with only IEEE's WSDL ran a federation\n"), done.stderr


def test_the_ieee_client_runs_on_one_process(one_process):
    run_check(one_process)


@pytest.mark.parametrize("peer_wire", ["stream", "soap"])
def test_the_ieee_client_runs_on_eight_processes(peer_wire):
    with eight_servers(f"--wire={peer_wire}") as endpoints:
        run_check(endpoints["local"], endpoints["local2"])


class Contract:
    """The part of a WSDL that is in the standard's namespace, as it shows on the wire: without the names of types."""

    def __init__(self, path):
        self.root = etree.parse(str(path)).getroot()
        (self.schema,) = self.root.findall(f".//{{{XSD}}}schema[@targetNamespace='{IEEE}']")

    def definition(self, user, attribute, *kinds):
        """What an attribute of `user` refers to; a built-in type is just its name."""
        prefix, name = user.get(attribute).split(":")
        if user.nsmap[prefix] != IEEE:
            return name
        (found,) = [
            each for each in self.schema.iterchildren(*(f"{{*}}{k}" for k in kinds)) if each.get("name") == name
        ]
        return found

    def content(self, declared):
        if isinstance(declared, str):
            return "string" if declared == "anyURI" else declared  # a FOM's designator, which is text on the wire
        if (restriction := declared.find("{*}restriction")) is not None:
            values = sorted(each.get("value") for each in restriction.iterchildren("{*}enumeration"))
            return values or self.content(self.definition(restriction, "base", "simpleType"))
        if (choice := declared.find(".//{*}choice")) is not None:
            return {name: content for name, _, content in map(self.element, choice.iterchildren("{*}element"))}
        return [self.element(each) for each in declared.iterfind("{*}sequence/{*}element")]

    def element(self, element):
        """Its name, how often it has a value, and its content."""
        if element.get("ref"):
            return self.element(self.definition(element, "ref", "element"))
        repeats = element.get("maxOccurs") == "unbounded"
        occurs = "repeated" if repeats else "nillable" if element.get("nillable") == "true" else "once"
        if not element.get("type"):
            return element.get("name"), occurs, self.content(element.find("{*}complexType"))
        return element.get("name"), occurs, self.content(self.definition(element, "type", "simpleType", "complexType"))

    def message(self, use):
        part = self.root.find(f"{{*}}message[@name='{use.get('message').split(':')[1]}']/{{*}}part")
        element = self.definition(part, "element", "element")
        return None if isinstance(element, str) else self.element(element)

    def operations(self):
        found = {}
        for operation in self.root.iterfind("{*}portType/{*}operation"):
            name = operation.get("name")
            action = self.root.find(f"{{*}}binding/{{*}}operation[@name='{name}']/{{*}}operation").get("soapAction")
            if request := self.message(operation.find("{*}input")):
                found[name] = action, request, self.message(operation.find("{*}output"))
        return found

    def exceptions(self):
        elements = self.schema.iterchildren("{*}element")
        return sorted(self.element(each) for each in elements if each.get("name").endswith("Exception"))


def test_our_contract_has_the_standards_operations_and_exceptions():
    ours, standard = Contract(ROOT / "wsdl/local.wsdl"), Contract(STANDARD)
    assert ours.schema.get("elementFormDefault") == standard.schema.get("elementFormDefault")
    our_operations, their_operations = ours.operations(), standard.operations()
    assert (len(their_operations), len(standard.exceptions())) == (154, 100)
    assert sorted(our_operations) == sorted(their_operations)
    for name, operation in their_operations.items():
        assert our_operations[name] == operation
    assert ours.exceptions() == standard.exceptions()


class Validator(zeep.Plugin):
    """Holds each response and each fault's detail to the standard's schema, which zeep itself is lax about."""

    def __init__(self):
        self.schema = etree.XMLSchema(etree.fromstring(etree.tostring(Contract(STANDARD).schema)))
        self.count = 0

    def ingress(self, envelope, http_headers, operation):
        details = envelope.findall("{*}Body/{*}Fault/detail/*")
        self.schema.assertValid(details[0] if details else envelope.find("{*}Body/*"))
        self.count += 1
        return envelope, http_headers


def test_what_the_service_sends_is_valid_by_the_standards_schema(one_process):
    validator = Validator()
    ann, bob = (Federate(service(STANDARD, one_process, [validator])) for _ in range(2))
    ann.create("valid")
    ann.rti.listFederationExecutions()
    ann.expect("reportFederationExecutions")
    ann.join("valid", "ann")
    bob.join("valid", "bob")
    assert ann.rti.queryGALT().timeIsValid is False
    with fault("NameNotFound", "'Boat'"):
        ann.rti.getObjectClassHandle("Boat")

    ann.rti.registerFederationSynchronizationPoint(
        "go", b"", {"federateDesignator": [ann.rti.getFederateHandle("ann")]}
    )
    ann.expect("synchronizationPointRegistrationSucceeded")
    ann.expect("announceSynchronizationPoint")
    ann.rti.synchronizationPointAchieved("go", None)
    ann.expect("federationSynchronized")

    (vehicle, speed), signal = ann.vehicle(), ann.rti.getInteractionClassHandle("Signal")
    bob.rti.subscribeObjectClassAttributes(vehicle, attribute_set(speed), None, None)
    bob.rti.subscribeInteractionClass(signal, None)
    ann.rti.publishObjectClassAttributes(vehicle, attribute_set(speed))
    ann.rti.publishInteractionClass(signal)
    ann.rti.enableTimeRegulation(ann.rti.encodeHLAfloat64TimeInterval(1))
    ann.expect("timeRegulationEnabled")
    for stamp in (None, ann.rti.encodeHLAfloat64Time(2)):
        instance = ann.rti.registerObjectInstance(vehicle, None)
        bob.expect("discoverObjectInstance")
        bob.rti.requestObjectInstanceAttributeValueUpdate(instance, attribute_set(speed), b"")
        ann.expect("provideAttributeValueUpdate")
        ann.rti.updateAttributeValues(instance, attribute_values({speed: b""}), b"", stamp)
        ann.rti.sendInteraction(signal, {"parameterDesignatorValuePair": []}, b"", stamp)
        ann.rti.deleteObjectInstance(instance, b"", stamp)
        for callback in ("reflectAttributeValues", "receiveInteraction", "removeObjectInstance"):
            bob.expect(callback, timeStamp=stamp)
    assert validator.count > 40
