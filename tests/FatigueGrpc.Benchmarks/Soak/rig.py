"""The soak's Python rig: rig.py ADDRESS SPECIMEN TIMEOUT_S. Each line of standard input is a JSON list of samples."""

import json
import sys

from fatigue_grpc import FatigueClient

address, specimen, timeout = sys.argv[1:]
client = FatigueClient(address, acknowledgement_timeout=float(timeout), on_reconnect=lambda _: print("reconnecting"))
with client, client.open_rig_stream(specimen, from_beginning=False) as rig:
    print("open", flush=True)
    for line in sys.stdin:
        rig.send_samples(json.loads(line))
