"""Public object models, which are not ours to distribute. These need them in ../shared/foms.

SOURCES.tsv there gives each file, those that it is loaded with, and how many things of each kind the file itself
declares, counting roots, scaffolding and any MOM. The tests list those things without Halyard's readers, compare the
numbers, and then look for each thing in Halyard's model."""

import csv
import json
import re
import subprocess
from collections import Counter
from xml.etree import ElementTree

import pytest
from plain import Federate
from servers import HALYARD, PATIENCE_SECONDS, ROOT, data_uri, service

CORPUS = ROOT.parent / "shared/foms"
SOURCES = CORPUS / "SOURCES.tsv"
COLUMNS = {
    "objectClass": "object_classes",
    "attribute": "attributes",
    "interactionClass": "interaction_classes",
    "parameter": "parameters",
    "dimension": "dimensions",
}
NEW_NAMES = {
    "ObjectRoot": "HLAobjectRoot",
    "InteractionRoot": "HLAinteractionRoot",
    "privilegeToDelete": "HLAprivilegeToDeleteObject",
}

pytestmark = pytest.mark.skipif(not CORPUS.exists(), reason="../shared/foms is not there")


def model_sets():
    """Each model's row, with the MIM to supply and the modules. A set with the 2025 MIM also runs without it."""
    if not CORPUS.exists():
        return [pytest.param(None, None, None, id="corpus")]
    sets = []
    for row in csv.DictReader(SOURCES.read_text().splitlines(), delimiter="\t"):
        if row["format"] == "XSD":
            continue
        path = CORPUS / row["file"]
        paths = [path.with_name(name) for name in re.findall(r"\S+\.xml", row["load_with"])] + [path]
        mim = next((each for each in paths if "MIM" in each.name), None)
        modules = [each for each in paths if each != mim]
        sets.append(pytest.param(row, mim, modules, id=row["file"]))
        if mim and modules and row["format"] == "1516-2025 XML":
            sets.append(pytest.param(row, None, modules, id=f"{row['file']} without its MIM"))
    assert sets
    return sets


def declared_in_xml(element, owners=()):
    for child in element:
        kind = child.tag.rpartition("}")[2]
        name = (child.get("name") or child.findtext("{*}name") or "").strip()
        if kind in COLUMNS and name:
            yield kind, (*owners, name)
            yield from declared_in_xml(child, (*owners, name))
        elif kind in ("objects", "interactions", "dimensions"):
            yield from declared_in_xml(child, owners)


def declared_in_fed(text):
    open_lists = []
    for keyword, name in re.findall(r"\((\w+)\s*([^\s()]*)|\)", re.sub(";;.*", "", text)):
        if not keyword:
            open_lists.pop()
            continue
        name = NEW_NAMES.get(name, name)
        owners = [owner for kind, owner in open_lists if kind == "class"]
        if keyword == "class":
            yield "objectClass" if open_lists[1][0] == "objects" else "interactionClass", (*owners, name)
        elif keyword in COLUMNS:
            yield keyword, (*owners, name)
        open_lists.append((keyword, name))


def declared_in(path):
    """The kind of each thing, and its name after those of the classes around it."""
    if path.suffix == ".fed":
        return list(declared_in_fed(path.read_text()))
    return list(declared_in_xml(ElementTree.parse(path).getroot()))


def shown_by_halyard(mim, modules):
    command = [HALYARD, "fom", "show", "--json", *(["--mim", mim] if mim else []), *modules]
    done = subprocess.run(command, capture_output=True, timeout=PATIENCE_SECONDS)
    assert done.returncode == 0, done.stderr
    model = json.loads(done.stdout)
    shown = {("dimension", (dimension["name"],)) for dimension in model["dimensions"]}
    for kind, member_kind in ("objectClass", "attribute"), ("interactionClass", "parameter"):
        for each in model[f"{kind}es"]:
            names = tuple(each["name"].split("."))
            shown |= {(kind, names), *((member_kind, (*names, member["name"])) for member in each[f"{member_kind}s"])}
    return shown


def name_from_rti(rti, kind, names):
    """The name that the thing's handle gives back."""
    if kind == "dimension":
        return rti.getDimensionName(rti.getDimensionHandle(names[-1]))
    if kind == "attribute":
        owner = rti.getObjectClassHandle(".".join(names[:-1]))
        return rti.getAttributeName(owner, rti.getAttributeHandle(owner, names[-1]))
    if kind == "parameter":
        owner = rti.getInteractionClassHandle(".".join(names[:-1]))
        return rti.getParameterName(owner, rti.getParameterHandle(owner, names[-1]))
    if kind == "objectClass":
        return rti.getObjectClassName(rti.getObjectClassHandle(".".join(names)))
    return rti.getInteractionClassName(rti.getInteractionClassHandle(".".join(names)))


each_set = pytest.mark.parametrize("row, mim, modules", model_sets())


@each_set
def test_the_model_has_what_its_files_declare_and_no_more(row, mim, modules):
    counts = Counter(kind for kind, _ in declared_in(CORPUS / row["file"]))
    assert {kind: counts[kind] for kind in COLUMNS} == {kind: int(row[column]) for kind, column in COLUMNS.items()}

    files = [mim or CORPUS / "ieee-2010/HLAstandardMIM.xml", *modules]
    declared = {thing for path in files for thing in declared_in(path)}
    assert shown_by_halyard(mim, modules) == declared
    assert shown_by_halyard(mim, modules[::-1]) == declared


@each_set
def test_a_federation_is_created_on_the_model(one_process, request, row, mim, modules):
    federation = request.node.name
    federate = Federate(service(f"{one_process}?wsdl"))
    designators = [data_uri(path.read_bytes()) for path in modules] or ["HLAstandardMIM"]
    federate.rti.createFederationExecution(
        federation, {"fomModule": designators}, mim and data_uri(mim.read_bytes()), "HLAfloat64Time"
    )
    federate.join(federation, "reader")
    last_of_each_kind = {"objectClass": ("HLAobjectRoot",), **dict(declared_in(CORPUS / row["file"]))}
    for kind, names in last_of_each_kind.items():
        assert name_from_rti(federate.rti, kind, names) == (".".join(names) if "Class" in kind else names[-1])
    federate.rti.resignFederationExecution("NoAction")
    federate.rti.destroyFederationExecution(federation)
    federate.rti.disconnect()
