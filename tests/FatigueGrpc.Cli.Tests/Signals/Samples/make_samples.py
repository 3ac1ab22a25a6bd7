"""Writes the sample files of this folder with each format's usual writer. See README.md."""

import struct

import numpy as np
import pandas as pd
import scipy.io
from nptdms import ChannelObject, GroupObject, RootObject, TdmsWriter
from openfast_toolbox.io import fast_output_file as openfast

STEP = np.arange(300)
TIME = STEP / 50
A = (STEP * 37 % 101) - 49.5
B = (STEP * 13 % 47) * 2.0
STAMPS = np.datetime64("2024-03-01T23:59:58", "us") + STEP * np.timedelta64(20, "ms")


def write_openfast() -> None:
    names, units = ["Time", "A", "B"], ["s", "MPa", "kN-m"]
    table = np.column_stack([TIME, A, B])
    for file_id in (2, 4):
        openfast.writeBinary(f"id{file_id}.outb", table, names, units, file_id, "Made up")

    # The toolbox reads formats 1 and 3 but does not write them, so it checks these.
    words = names + [f"({unit})" for unit in units]
    labels = struct.pack("<i", 7) + b"Made up" + "".join(w.ljust(10) for w in words).encode()
    packed = (table[:, 1:] * [2, 4] + [1, -100]).astype("<i2")
    with open("id1.outb", "wb") as file:
        file.write(struct.pack("<hiidd4f", 1, 2, 300, 5000, -7, 2, 4, 1, -100) + labels)
        file.write((STEP * 100 - 7).astype("<i4").tobytes() + packed.tobytes())
    with open("id3.outb", "wb") as file:
        file.write(struct.pack("<hiidd", 3, 2, 300, 0, 0.02) + labels + table[:, 1:].tobytes())
    for name in ("id1.outb", "id3.outb"):
        assert np.allclose(openfast.load_binary_output(name, use_buffer=True)[0], table)

    text = openfast.FASTOutputFile("id3.outb", use_buffer=True)
    text.write("text.out", binary=False)


def write_tdms() -> None:
    wave = {"wf_increment": 0.02, "unit_string": "MPa"}
    with TdmsWriter("segments.tdms") as file:
        file.write_segment([RootObject({"name": "Made up"}), GroupObject("Rig's")])
        for part in np.array_split(STEP, 7):
            notes = ChannelObject("Rig's", "Notes", ["ok", "still ok"])
            file.write_segment([ChannelObject("Rig's", "A", A[part], wave), notes])
        for part in np.array_split(STEP, 2):
            file.write_segment([ChannelObject("Rig's", "B", B[part].astype("f4"), wave)])

    linear = {
        "NI_Number_Of_Scales": 2,
        "NI_Scale[0]_Scale_Type": "Linear",
        "NI_Scale[0]_Linear_Slope": 0.5,
        "NI_Scale[0]_Linear_Y_Intercept": 1.0,
        "NI_Scale[1]_Scale_Type": "Polynomial",
        "NI_Scale[1]_Polynomial_Input_Source": 0,
        "NI_Scale[1]_Polynomial_Coefficients_Size": 2,
        "NI_Scale[1]_Polynomial_Coefficients[0]": -1.5,
        "NI_Scale[1]_Polynomial_Coefficients[1]": 0.25,
    }
    done = {**linear, "NI_Scaling_Status": "scaled"}
    with TdmsWriter("scaled.tdms", version=4713) as file:
        file.write_segment(
            [
                ChannelObject("Rig", "Logged", STAMPS),
                ChannelObject("Rig", "A", (8 * A + 10).astype("i2"), linear),
                ChannelObject("Rig", "B", B.astype("u1"), done),
            ]
        )


def write_matlab() -> None:
    vectors = {"t": TIME, "A": A, "B": B.astype("i2"), "title": "Made up"}
    scipy.io.savemat("v4.mat", vectors, format="4")
    scipy.io.savemat("v6.mat", vectors, oned_as="column")
    scipy.io.savemat("v7.mat", {"Fs": 50, "data": np.column_stack([A, B])}, do_compression=True)
    scipy.io.savemat("rows.mat", {"dt": 0.02, "data": np.vstack([A, B]).astype("f4")})
    gauges = np.array([(A / 1000, "GPa"), (B, "MPa")], dtype=[("values", "O"), ("unit", "O")])
    run = {"time": TIME, "note": np.array(["x", 3], dtype="O"), "signals": gauges}
    scipy.io.savemat("struct.mat", {"run": run}, do_compression=True)
    units = {"t_unit": "ms", "units": "GPa", "BUnit": "kN"}
    scipy.io.savemat("units.mat", {"t": TIME * 1000, "A": A, "B": B, **units})
    scipy.io.savemat("nested.mat", {"s": {"c": np.array([A[:3], "x"], dtype="O"), "unit": "MPa"}})


def write_numpy() -> None:
    np.save("vector.npy", A.astype("f2"))
    np.save("columns.npy", np.column_stack([A, B]))
    np.save("fortran.npy", np.asfortranarray(np.column_stack([A, B]).astype(">f4")))
    np.save("rows.npy", np.vstack([A, B]))
    fields = [STAMPS, A, ["ok"] * 300, B.astype("i4")]
    np.save("records.npy", np.rec.fromarrays(fields, names="when,A,note,B"))
    np.save("long.npy", np.rec.fromarrays([["A", "B"] * 2, A[:4]], names="sensor,value"))
    np.save("cube.npy", np.zeros((2, 3, 4)))
    np.savez("archive.npz", a=A[:3])


def write_parquet() -> None:
    frame = pd.DataFrame({"time_s": TIME, "A [MPa]": A, "note": "ok", "B": B.astype("i4")})
    frame.to_parquet("snappy.parquet", row_group_size=128)
    channels = pd.DataFrame({"A": A.astype("f4"), "B": B.astype("u1")})
    channels.set_index(STAMPS.astype("M8[ns]")).to_parquet("zstd.parquet", compression="zstd")
    lapsed = channels.assign(elapsed=pd.to_timedelta(STEP * 20, unit="ms"))
    lapsed.to_parquet("gzip.parquet", compression="gzip", data_page_version="2.0")
    pd.DataFrame({"A": A, "B": np.where(STEP == 200, np.nan, B)}).to_parquet("null.parquet")
    stages = {"stress_range": [100.0, 80.0], "cycles": [5000, 900], "unit": "ksi"}
    pd.DataFrame(stages).to_parquet("stages.parquet")


write_openfast()
write_tdms()
write_matlab()
write_numpy()
write_parquet()
