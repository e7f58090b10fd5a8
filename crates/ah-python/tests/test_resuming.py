"""`batches` gives exactly the remaining groups after a state is loaded."""

import json
import pickle
from collections.abc import Sequence
from pathlib import Path

import pytest

import advanced_harmonic as ah
from cases import STREAM_OPTIONS, sizes

DOCUMENTS = list(enumerate(sizes(60, largest=115)))


class Shard:
    """Keeps its place as a data set of Hugging Face does, and takes it up when it is started."""

    start = place = 0

    def __iter__(self):
        self.place = self.start
        return self._read()

    def _read(self):
        for document in DOCUMENTS[self.place :]:
            self.place += 1
            yield document

    def state_dict(self):
        return {"place": self.place}

    def load_state_dict(self, state):
        self.start = state["place"]


class Cursor:
    """Keeps its place as an iterator of Grain does."""

    place = 0

    def __next__(self):
        if self.place == len(DOCUMENTS):
            raise StopIteration
        self.place += 1
        return DOCUMENTS[self.place - 1]

    def __iter__(self):
        return self

    def get_state(self):
        return self.place

    def set_state(self, place):
        self.place = place


class Dataset:
    def __iter__(self):
        return Cursor()


def batches(source, **options):
    return ah.batches(source, 100, key=lambda document: document[1], oversize="alone", **options)


def groups_and_states(run):
    groups, states = [], [run.state_dict()]
    for group in run:
        groups.append(group)
        states.append(run.state_dict())
    return groups, [*states, run.state_dict()]


@pytest.mark.parametrize("options", STREAM_OPTIONS, ids=str)
def test_every_cut_resumes_through_json(options):
    groups, states = groups_and_states(batches(iter(DOCUMENTS), **options))
    assert sorted(document for group in groups for document in group) == DOCUMENTS
    for done, state in enumerate(states):
        resumed = batches(iter(DOCUMENTS), **options)
        resumed.load_state_dict(json.loads(json.dumps(state)))
        assert resumed.state_dict() == state
        assert list(resumed) == groups[done:]


@pytest.mark.parametrize("source", [DOCUMENTS.copy, Shard, Cursor, Dataset])
@pytest.mark.parametrize("options", [{}, {"open_bins": 2}], ids=str)
def test_new_and_used_batches_resume_on_each_kind_of_source(source, options):
    used = batches(source(), **options)
    groups, states = groups_and_states(used)
    assert ("source" in states[0]) == (source != DOCUMENTS.copy)
    for done, state in enumerate(states):
        for resumed in (batches(source(), **options), used):
            resumed.set_state(pickle.loads(pickle.dumps(state)))
            assert resumed.get_state() == state
            assert list(resumed) == groups[done:]


def test_a_stream_that_cannot_be_replayed_goes_on_from_the_position():
    groups, states = groups_and_states(batches(iter(DOCUMENTS), replay=False, open_bins=3))
    for done, state in enumerate(states):
        resumed = batches(iter(DOCUMENTS[state["position"] :]), replay=False, open_bins=3)
        resumed.load_state_dict(state)
        assert list(resumed) == groups[done:]


def test_replay_keeps_objects_out_of_the_state_of_any_source():
    groups, states = groups_and_states(batches(Shard(), replay=True))
    assert set(states[5]) == {"packer", "position"}
    resumed = batches(Shard(), replay=True)
    resumed.load_state_dict(states[5])
    assert list(resumed) == groups[5:]


def test_a_sequence_is_asked_only_for_the_waiting_objects():
    asked = []

    class Corpus(Sequence):
        def __len__(self):
            return 4

        def __getitem__(self, place):
            asked.append(place)
            return [6, 7, 3, 4][place]

    run, resumed = (ah.batches(Corpus(), 10, open_bins=2) for _ in range(2))
    next(run)
    asked.clear()
    resumed.load_state_dict(run.state_dict())
    assert (list(resumed), asked) == ([[6, 4]], [0, 3])


@pytest.mark.parametrize("replay", [True, False])
def test_the_item_that_caused_an_error_is_in_the_state(replay):
    run = ah.batches([6, 11, 4], 10, replay=replay)
    with pytest.raises(ValueError, match="item 1"):
        next(run)
    resumed = ah.batches([6, 11, 4] if replay else [4], 10, oversize="alone", replay=replay)
    resumed.load_state_dict(run.state_dict())
    assert list(resumed) == [[11], [6, 4]]


def test_a_state_can_be_saved_while_the_source_is_being_read():
    states = []

    def source():
        yield from (6, 7)
        states.append(run.state_dict())
        yield from (3, 4)

    run, resumed = ah.batches(source(), 10), ah.batches([6, 7, 3, 4], 10)
    groups = list(run)
    resumed.load_state_dict(*states)
    assert list(resumed) == groups


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ([9, 7, 3, 4], {}, "item 0: its size is 9, but was 6"),
        ([6, 7], {}, "after 3 items, but the source has only 2"),
        (iter([6, 7]), {}, "after 3 items, but the source has only 2"),
        ([6, 7, 3, 4], {"max_items": 5}, "items in a bin none, not 5"),
        ([4], {"replay": False}, "holds no objects"),
    ],
)
def test_a_state_for_another_source_or_other_options_is_refused(source, options, cause):
    run = ah.batches([6, 7, 3, 4], 10, open_bins=2)
    next(run)
    with pytest.raises(ValueError, match=cause):
        ah.batches(source, 10, open_bins=2, **options).load_state_dict(run.state_dict())


def test_a_source_that_cannot_reach_the_saved_place_is_refused():
    def after_a_group(run):
        next(run)
        return run

    own = after_a_group(batches(Shard())).state_dict()
    placeless = after_a_group(batches(DOCUMENTS, replay=False)).state_dict()
    used = after_a_group(batches(iter(DOCUMENTS)))
    for run, state, cause in [
        (batches(DOCUMENTS), own, "this source cannot load"),
        (batches(Shard()), {**own, "objects": []}, "it has 0 objects"),
        (batches(DOCUMENTS), placeless, "does not say where"),
        (used, used.state_dict(), "cannot start again"),
    ]:
        with pytest.raises(ValueError, match=cause):
            run.load_state_dict(state)


def test_a_state_and_a_pickle_of_format_version_1_load():
    fixtures = Path(__file__).parent / "fixtures"
    resumed = ah.batches([6, 7, 10, 2, 4], 10, open_bins=2)
    resumed.load_state_dict(json.loads((fixtures / "batches-1.json").read_text()))
    assert list(resumed) == [[10], [6, 2], [4]]
    packer = pickle.loads((fixtures / "packer-1.pickle").read_bytes())
    assert [packer.pack(size) for size in (3, 4, 1)] == [1, 0, 2]


def test_a_state_of_the_former_record_keeps_its_set_and_guarantee():
    items = list(range(1, 100))
    for make, advance in [
        (lambda **options: ah.Packer(100, **options), lambda run: [run.pack(n) for n in items]),
        (lambda **options: ah.batches(items, 100, **options), list),
    ]:
        old, new = (
            make(algorithm="advanced-harmonic", parameters=name)
            for name in ("record-2026", "record")
        )
        fresh, guarantee = new.state_dict(), new.guarantee
        new.load_state_dict(old.state_dict())
        assert guarantee != new.guarantee == old.guarantee
        assert advance(new) == advance(old)
        new.load_state_dict(fresh)
        assert new.guarantee == guarantee
