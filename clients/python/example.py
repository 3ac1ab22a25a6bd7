"""Checks a weld on a design curve, stops a rig on an alarm, then fits PETG and predicts its life.

Start `fatigue serve`, then: python example.py [ADDRESS]
"""

import os
import sys
import uuid

from fatigue_grpc import Calculator, FatigueClient, FatigueError, from_samples, from_stages, v1

client = FatigueClient(*sys.argv[1:2], api_key=os.environ.get("FATIGUE_API_KEY"))

# A weld of detail category 71 under 100,000 cycles with a range of 100 MPa.
stress = [i % 2 * 100 for i in range(200_001)]
weld = Calculator(client).predict("en1993-2005:71", stress)
print(f"Weld: damage sum {weld.damage_sum:.4f}, {'passed' if weld.passed else 'failed'}")

# The same load again and again on a rig, which stops itself at 80 % of the life.
name, alarms = f"example-{uuid.uuid4()}", v1.AlarmSettings(life_used_levels=[0.8])
client.create_specimen(
    v1.CreateSpecimenRequest(specimen_id=name, material_name="en1993-2005:71", alarm_settings=alarms)
)
with client.open_rig_stream(name, from_beginning=False) as rig:
    while not rig.alarms:
        rig.send_samples(stress)
        rig.flush()
print(f"Alarm at life used {rig.alarms[0].life_used:.3f}")
client.delete_specimen(v1.DeleteSpecimenRequest(specimen_id=name))

# The tests and the published curve are Kim and Huang's, J. Compos. Sci. 5 (2021) 76.
stresses = [50, 49, 48, 47, 46, 44, 43, 40, 38, 35, 33, 30, 25, 23, 20]
log_lives = [3.73, 3.8, 4.09, 4.17, 4.25, 4.43, 4.49, 4.63, 4.74, 4.83, 4.91, 4.99, 5.11, 5.2, 5.27]
tests = [v1.FatigueTest(max_stress_mpa=s, stress_ratio=0.4, cycles=10**n) for s, n in zip(stresses, log_lives)]
fitted = client.fit_curves(v1.FitCurvesRequest(tests=tests, tensile_strength_mpa=52)).material.curves[0].kim_zhang
print(f"Fitted: log alpha {fitted.log10_alpha:.3f}, beta {fitted.beta:.3f}")

curve = v1.Curve(stress_ratio=0.4, kim_zhang=v1.KimZhang(log10_alpha=-7.016, beta=1.031), damage_exponent=10.1)
petg = v1.Material(tensile_strength_mpa=52, curves=[curve])
check = client.validate_exponent(v1.ValidateExponentRequest(material=petg)).exponents[0]
print(f"Published exponent: {'valid' if check.valid else 'not valid'}, the minimum is {check.least_valid_exponent:.4f}")

high = v1.Stage(max_stress_mpa=45, stress_ratio=0.4, cycles=10_000)
low = v1.Stage(max_stress_mpa=30, stress_ratio=0.4, cycles=0)
status = client.predict_life(v1.PredictLifeRequest(material=petg, loads=from_stages([high, low]))).status
print(f"After 10000 cycles at 45 MPa: {status.outcomes[0].remaining_cycles:.0f} remain at 30 MPa")

signal = [12 if i % 2 == 0 else 30 + i % 7 for i in range(20_000)]
*_, status = client.stream_life(v1.StreamLifeStart(material=petg), from_samples(signal))
print(f"After a signal of {status.cycles_applied:.1f} cycles: damage {status.outcomes[0].damage:.12f}")

try:
    client.evaluate_curve(v1.EvaluateCurveRequest(material=petg, cycles=[-1]))
except FatigueError as error:
    print(f"Refused at {error.field_errors[0].field}: {error}")
