"""runner.py URL FOM    the last runner of the relay: a SOAP client of the Local Service at URL, with no library of ours

It needs zeep, and uses one of Halyard's additions to the standard's API: waitForCallbacks."""

import base64
import struct
import sys
from pathlib import Path
from typing import Any

import zeep

LANE, RUNNERS, LEGS = 3, 4, 8
LEG_SECONDS, END_OF_DAY = 13, 86400


def encode_time(seconds: float) -> bytes:
    return struct.pack(">d", seconds)


def encode_text(text: str) -> bytes:
    units = text.encode("utf-16-be")
    return struct.pack(">i", len(units) // 2) + units


class Runner:
    def __init__(self, url: str, fom: Path) -> None:
        self.rti: Any = zeep.Client(f"{url}/local?wsdl").service  # type: ignore[no-untyped-call]
        self.legs, self.now = 0, 0.0
        self.rti.connect("")
        module = "data:;base64," + base64.b64encode(fom.read_bytes()).decode()
        try:
            self.rti.createFederationExecution("Relay", {"fomModule": [module]}, None, "HLAfloat64Time")
        except zeep.exceptions.Fault as fault:
            if fault.detail is None or fault.detail.find("{*}FederationExecutionAlreadyExistsException") is None:
                raise
        self.rti.joinFederationExecution("Python", "runner", "Relay", {"fomModule": []})
        self.handover = self.rti.getInteractionClassHandle("Handover")
        self.legs_run = self.rti.getParameterHandle(self.handover, "Legs")

    def await_callback(self, wanted: str) -> Any:
        """Takes in any handovers on the way."""
        while True:
            returned = self.rti.waitForCallbacks(1, 10.0).callbackArray
            for callback in returned.callback if returned else []:
                if callback.receiveInteraction is not None:
                    pairs = callback.receiveInteraction.parameterDesignatorValuePairSet.parameterDesignatorValuePair
                    values = {pair.parameterDesignator: pair.parameterValue for pair in pairs}
                    (self.legs,) = struct.unpack(">i", values[self.legs_run])
                if callback[wanted] is not None:
                    return callback[wanted]

    def get_ready(self) -> None:
        self.rti.publishInteractionClass(self.handover)
        self.rti.subscribeInteractionClass(self.handover, False)
        self.rti.enableTimeRegulation(encode_time(1))
        self.await_callback("timeRegulationEnabled")
        self.rti.enableTimeConstrained()
        self.await_callback("timeConstrainedEnabled")

        runner = self.rti.getObjectClassHandle("Runner")
        lane = self.rti.getAttributeHandle(runner, "Lane")
        self.rti.publishObjectClassAttributes(runner, {"attributeDesignator": [lane]})
        self.rti.registerObjectInstance(runner)
        self.await_callback("announceSynchronizationPoint")
        self.rti.synchronizationPointAchieved("start", True)
        self.await_callback("federationSynchronized")

    def run_leg(self) -> None:
        self.legs += 1
        values = {
            self.legs_run: struct.pack(">i", self.legs),
            self.rti.getParameterHandle(self.handover, "Runner"): encode_text("Python über SOAP"),
        }
        pairs = [{"parameterDesignator": key, "parameterValue": value} for key, value in values.items()]
        stamp = encode_time(self.now + LEG_SECONDS)
        self.rti.sendInteraction(self.handover, {"parameterDesignatorValuePair": pairs}, b"", stamp)

    def race(self) -> bool:
        """Returns whether the race came to its end."""
        while self.legs < LEGS and self.now < END_OF_DAY:
            if self.legs % RUNNERS == LANE:
                self.run_leg()
                continue
            self.rti.nextMessageRequest(encode_time(END_OF_DAY))
            (self.now,) = struct.unpack(">d", self.await_callback("timeAdvanceGrant").logicalTime)
        self.rti.resignFederationExecution("DeleteObjects")
        self.rti.disconnect()
        return self.legs == LEGS


def main(url: str, fom: str) -> int:
    runner = Runner(url, Path(fom))
    runner.get_ready()
    return 0 if runner.race() else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
