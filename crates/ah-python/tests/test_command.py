"""The command and the package go on from each other's states."""

import json
import os
import subprocess

import pytest

import advanced_harmonic as ah
from cases import ROOT, sizes

COMMAND = os.environ.get("AH_COMMAND", ROOT / "target/debug/ah")


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, "-a best-fit --guard"),
        ({"algorithm": "advanced-harmonic", "parameters": "record"}, "-p record"),
        ({"open_bins": 3, "gap": 0.02}, "-a best-fit --open-bins 3 --gap 0.02"),
        ({"algorithm": "adaptive", "round_up": 0.05}, "-a adaptive --round-up 0.05"),
    ],
)
def test_the_command_and_a_packer_take_turns_on_one_stream(tmp_path, options, flags):
    items, state = [size / 100 for size in sizes(240, largest=110)], tmp_path / "state"

    def command(some, form):
        arguments = [COMMAND, "pack", "--oversize=skip", "--state", state, "-f", form]
        text = "".join(f"{size}\n" for size in some)
        return subprocess.check_output([*arguments, *flags.split()], input=text, text=True)

    bins = []
    for start in range(0, 240, 80):
        packer = ah.Packer(1, oversize="skip", **options)
        if start:
            packer.load_state_dict({"packer": state.read_text()})
        bins += [packer.pack(size) for size in items[start : start + 40]]
        state.write_text(packer.state_dict()["packer"])
        answers = command(items[start + 40 : start + 80], "bins").split()
        bins += [None if answer == "-" else int(answer) for answer in answers]
    whole, report = ah.pack(items, 1, oversize="skip", **options), json.loads(command([], "json"))
    assert bins == whole.assignment
    assert (report["skipped"], report["lower_bound"]) == (len(whole.skipped), whole.lower_bound)
