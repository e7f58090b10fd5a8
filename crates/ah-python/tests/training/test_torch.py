"""torch, torchdata, and the example that trains."""

import itertools
import json
import re
import subprocess
import sys
from pathlib import Path

import datasets
import pytest
import torch
import torch.distributed.checkpoint as checkpoint
from torchdata.stateful_dataloader import StatefulDataLoader

import advanced_harmonic as ah

ROOT = Path(__file__).parents[4]
LENGTHS = [1 + at * at % 211 for at in range(600)]


def through_a_file(state, folder):
    torch.save(state, folder / "state.pt")
    return torch.load(folder / "state.pt")


@pytest.mark.parametrize("workers", [0, 2])
@pytest.mark.parametrize("taken", [0, 9, None])
def test_a_loader_with_the_sampler_resumes_in_mid_epoch_and_goes_on(tmp_path, workers, taken):
    def start():
        sampler = ah.BatchSampler(LENGTHS, 512, 1, 2)
        loader = StatefulDataLoader(
            range(600), batch_sampler=sampler, num_workers=workers, collate_fn=list
        )
        return sampler, loader

    def epoch(sampler, loader, number):
        sampler.set_epoch(number)
        return list(loader)

    whole = [epoch(*start(), number) for number in (1, 2)]
    (sampler, loader), resumed = start(), start()
    sampler.set_epoch(1)
    seen = list(itertools.islice(loader, taken))
    resumed[1].load_state_dict(through_a_file(loader.state_dict(), tmp_path))
    if taken is not None:
        seen += epoch(*resumed, 1)
    assert [seen, epoch(*resumed, 2)] == whole


def test_the_recipe_in_the_docs_resumes_with_two_workers(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/training.md").read_text(), re.DOTALL)
    (recipe,) = [block for block in blocks if "class Packed" in block]
    rows = datasets.Dataset.from_dict({"input_ids": [[at] * 9 * n for at, n in enumerate(LENGTHS)]})

    def start():
        names = {
            "ah": ah,
            "torch": torch,
            "StatefulDataLoader": StatefulDataLoader,
            "dataset": rows,
        }
        exec(recipe, names)
        return names["loader"]

    first, resumed = start(), start()
    seen = list(itertools.islice(first, 11))
    resumed.load_state_dict(through_a_file(first.state_dict(), tmp_path))
    groups = [*seen, *resumed]
    assert groups == list(start())
    assert sorted(row["input_ids"][0] for group in groups for row in group) == list(range(600))


def test_the_distributed_checkpoint_takes_the_state_of_a_stream(tmp_path):
    def start():
        rows = datasets.Dataset.from_dict({"n": LENGTHS}).to_iterable_dataset().with_format("torch")
        return ah.batches(rows, 512, key=lambda row: int(row["n"]), open_bins=4)

    run, resumed = start(), start()
    list(itertools.islice(run, 20))
    checkpoint.save({"batches": run}, checkpoint_id=tmp_path, no_dist=True)
    checkpoint.load({"batches": resumed}, checkpoint_id=tmp_path, no_dist=True)
    assert list(resumed) == list(run) != []


RANK = """
import datetime, json, sys, torch, torch.distributed as dist
import advanced_harmonic as ah
rank, store, lengths = int(sys.argv[1]), sys.argv[2], json.loads(sys.argv[3])
dist.init_process_group("gloo", f"file://{store}", datetime.timedelta(seconds=200), 2, rank)
sampler = ah.BatchSampler(lengths, 512, rank, 2)
model = torch.nn.parallel.DistributedDataParallel(torch.nn.Linear(1, 1))
for epoch in range(2):
    sampler.set_epoch(epoch)
    counts = torch.zeros(len(lengths))
    for batch in torch.utils.data.DataLoader(range(len(lengths)), batch_sampler=sampler):
        model(batch.float()[:, None]).sum().backward()
        counts[batch] += 1
    dist.all_reduce(counts)
    print(bool((counts == 1).all()))
dist.destroy_process_group()
"""


def test_two_ranks_finish_two_epochs_with_each_index_once(tmp_path, monkeypatch):
    monkeypatch.setenv("GLOO_SOCKET_IFNAME", "lo0" if sys.platform == "darwin" else "lo")
    arguments = [tmp_path / "store", json.dumps(LENGTHS)]
    ranks = [
        subprocess.Popen(
            [sys.executable, "-c", RANK, rank, *arguments], stdout=subprocess.PIPE, text=True
        )
        for rank in "01"
    ]
    assert [rank.communicate(timeout=400)[0] for rank in ranks] == ["True\nTrue\n"] * 2


def test_the_example_trains_and_a_document_has_the_same_loss_packed_as_alone():
    printed = subprocess.check_output([sys.executable, ROOT / "examples/train.py"], text=True)
    pairs = re.findall(r"packed ([\d.]+), alone ([\d.]+)", printed)
    assert len(pairs) >= 3
    assert all(abs(float(packed) - float(alone)) < 1e-3 for packed, alone in pairs)
    before, after = map(float, re.findall(r"mean loss ([\d.]+)", printed))
    assert after < before
