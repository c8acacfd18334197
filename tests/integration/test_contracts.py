"""A stock SOAP client loads each contract, from wsdl/ and from its service, and uses the service by it."""

import itertools

import pytest
import requests
from plain import Federate
from servers import MANAGERS, PATIENCE_SECONDS, PROBE_FOM, ROOT, fault, service

NODE = 7
tickets = itertools.count(1)


@pytest.fixture(params=["committed", "served"])
def client(request, endpoints):
    """Makes a role's client. A served contract must give its own address."""
    if request.param == "served":
        return lambda role: service(f"{endpoints[role]}?wsdl")
    return lambda role: service(ROOT / f"wsdl/{role}.wsdl", endpoints[role])


@pytest.fixture
def federation(client):
    """The number of a federation called "contract", which no Local Service has entered."""
    index = client("index")
    matching = {"algorithm": "sort", "cells": 32, "isCentral": True}
    blueprint = {"name": "contract", "timeType": "Integer64Time", "timeAlgorithm": "adaptive", "matching": matching}
    index.createFederation(next(tickets), blueprint, [{"name": "probe.xml", "content": PROBE_FOM}])
    yield index.findFederation("contract").federation
    index.destroyFederation("contract", next(tickets))


class Node:
    """Plays a Local Service's part at one management service."""

    def __init__(self, manager, federation, url, number):
        self.manager, self.federation, self.number = manager, federation, number
        self.asks, self.cursor = itertools.count(1), 0
        manager.attachNode(federation, number, 1, url)

    def ask(self, operation, *arguments):
        caller = {"federation": self.federation, "node": self.number, "number": next(self.asks)}
        return self.manager[operation](caller, *arguments)

    def notices(self, kind):
        """Those of one kind, among the notices since the last call. There must have been some notice."""
        fetched = self.manager.fetchNotices(self.federation, self.number, self.cursor, 0)
        self.cursor = fetched.last
        return [notice[kind] for notice in fetched.notices if notice[kind] is not None]


@pytest.fixture
def node(client, federation, endpoints):
    return lambda role, number=NODE: Node(client(role), federation, endpoints["local"], number)


@pytest.mark.parametrize("role", ["index", *MANAGERS, "local"])
def test_a_service_serves_the_committed_contract_with_its_own_address(endpoints, role):
    served = requests.get(f"{endpoints[role]}?wsdl", timeout=PATIENCE_SECONDS)
    committed = (ROOT / f"wsdl/{role}.wsdl").read_text()
    assert served.text == committed.replace(f"http://127.0.0.1:8516/{role}", endpoints[role])


def test_index(client, endpoints, federation):
    index = client("index")
    listed = {entry.url: entry.role for entry in index.listServices()}
    assert listed == {url: name.rstrip("2") for name, url in endpoints.items() if name != "index"}
    (summary,) = index.listFederations()
    assert (summary.federationExecutionName, summary.logicalTimeImplementationName) == ("contract", "HLAinteger64Time")
    (local,) = [entry for entry in index.listServices() if entry.url == endpoints["local2"]]
    homes = endpoints["index"].removesuffix("index") + "api/local"
    assert requests.get(f"{homes}/{local.home}", timeout=PATIENCE_SECONDS).json() == {"url": local.url}
    assert requests.get(f"{homes}/{local.home + 1}", timeout=PATIENCE_SECONDS).status_code == 404
    assert index.findFederation("contract").fms == endpoints["fms"]
    with fault("FederationExecutionDoesNotExist", "'other'"):
        index.findFederation("other")


@pytest.mark.parametrize("role", MANAGERS)
def test_a_manager_serves_only_resources_that_exist(client, federation, endpoints, role):
    with fault("FederationExecutionDoesNotExist", f"the {role} at {endpoints[role]} has no federation"):
        client(role).attachNode(federation + 1, NODE, 1, endpoints["local"])


def test_fms(node, endpoints):
    fms = node("fms")
    (fact,) = fms.notices("federationFact")
    assert (fact.blueprint.name, fact.parts.tms) == ("contract", endpoints["tms"])
    ann = fms.ask("reserveMember", "ann", "tester").federate
    fms.ask("admitMember", ann)
    assert [(member.federate, member.name) for member in fms.notices("memberFact")] == [(ann, "ann")]
    with fault("FederateNameAlreadyInUse", "'ann'"):
        fms.ask("reserveMember", "ann", "tester")
    fms.ask("moveNode", endpoints["local2"])
    assert [moved.url for moved in fms.notices("nodeFact")] == [endpoints["local2"]]
    fms.ask("removeMember", ann)
    assert [left.federate for left in fms.notices("memberLeft")] == [ann]


def test_dms(node):
    dms = node("dms")
    (model,) = dms.notices("model")
    signal = str([each.name for each in model.interactionClasses].index("HLAinteractionRoot.Signal") + 1)
    dms.ask("declareInteraction", "1", "PassiveSubscription", signal)
    (interest,) = dms.notices("interactionInterest")
    assert (interest.interactionClass, interest.subscribed, interest.active) == (signal, True, False)
    with fault("InteractionClassNotDefined", "9999"):
        dms.ask("declareInteraction", "1", "Publication", "9999")


def test_ooms(node):
    ooms = node("ooms")
    first, second = ooms.ask("grantHandles"), ooms.ask("grantHandles")
    assert first.count > 0 and int(second.first) == int(first.first) + first.count
    assert ooms.ask("reserveNames", "1", ["van"]).reserved is True
    assert ooms.ask("reserveNames", "2", ["van"]).reserved is False
    with fault("ObjectInstanceNameNotReserved", "'van'"):
        ooms.ask("releaseNames", "2", ["van"])


def test_tms(node):
    tms = node("tms")
    tms.ask("setRegulation", "1", "StartingToRegulate")
    starting = tms.notices("viewFact")[-1]
    tms.ask("setRegulation", "1", "Regulating")
    (started,) = tms.notices("viewFact")
    assert (starting.frozen, started.frozen, started.view, started.nodes) == (True, False, starting.view + 1, [NODE])


def test_ddms(node):
    ddms = node("ddms")
    region = ddms.ask("grantRegions", "1").first
    ddms.ask("checkRegion", "1", region)
    with fault("RegionNotCreatedByThisFederate", "belongs to federate 1"):
        ddms.ask("checkRegion", "2", region)
    ddms.ask("removeRegionsOf", "1")
    with fault("InvalidRegion", "no region"):
        ddms.ask("checkRegion", "1", region)


def zone(number, node, is_subscription, lower, upper):
    ranges = [{"dimension": "1", "lower": lower, "upper": upper}]
    return {"zone": number, "federate": str(node), "node": node, "isSubscription": is_subscription, "ranges": ranges}


def test_ddms_tells_a_node_of_the_zones_that_match_its_own(node):
    sender, subscriber = node("ddms"), node("ddms", NODE + 1)
    sender.ask("placeZones", [100], [zone(1, NODE, False, 10, 20)])
    subscriber.ask("placeZones", [100], [zone(2, NODE + 1, True, 20, 30), zone(3, NODE + 1, True, 19, 30)])
    assert [told.zone for notice in sender.notices("zonesNotice") for told in notice.zones] == [3]

    counts = {"regionUpdates": 0, "updateRegionMoves": 0, "messagesSent": 5, "messagesDiscarded": 1}
    sender.ask("sumTraffic", [{"node": NODE, "traffic": counts}])
    assert subscriber.ask("sumTraffic", [{"node": NODE + 1, "traffic": counts}]).traffic.messagesSent == 10


def test_local(client, federation):
    ann = Federate(client("local"))
    handle = ann.rti.joinWithModules("ann", "tester", "contract", [])
    token, ann.rti = ann.rti.detach(), client("local")
    assert ann.rti.attach(token) == handle
    assert ann.rti.getFederateName(handle) == "ann"
    assert ann.rti.getObjectClassName(ann.vehicle()[0]) == "HLAobjectRoot.Vehicle"
    ann.rti.resignFederationExecution("NoAction")
    ann.rti.disconnect()
