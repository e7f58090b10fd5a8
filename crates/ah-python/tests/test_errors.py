"""No error, and no slip of the caller's, makes an epoch of `batches` short in silence."""

import array
import json

import pytest

import advanced_harmonic as ah
from cases import sizes

ROWS = list(enumerate(sizes(1000)))


def batches(source, key=lambda row: row[1], **options):
    return ah.batches(source, 100, key=key, open_bins=4, **options)


def fragile(row):
    if row[0] == 300:
        raise OSError("broken")
    return row


class Cursor:
    """Moves on before it fails, and counts its reads."""

    def __init__(self, read=lambda row: row):
        self.place, self.reads, self.read = 0, 0, read

    def __iter__(self):
        return self

    def __next__(self):
        if self.place == len(ROWS):
            raise StopIteration
        self.place, self.reads = self.place + 1, self.reads + 1
        return self.read(ROWS[self.place - 1])

    def get_state(self):
        return {"place": self.place}

    def set_state(self, state):
        self.place = state["place"]


def until_error(run, error=OSError):
    groups = []
    with pytest.raises(error):
        any(groups.append(group) for group in run)
    return groups


@pytest.mark.parametrize(
    "source", [lambda read: (read(row) for row in ROWS), lambda read: map(read, ROWS), Cursor]
)
def test_after_an_error_of_the_source_it_keeps_failing_and_the_state_is_exact(source):
    run = batches(source(fragile))
    groups = until_error(run)
    for _ in range(2):
        groups += until_error(run, RuntimeError)
    resumed = batches(source(lambda row: row))
    resumed.load_state_dict(json.loads(json.dumps(run.state_dict())))
    assert [*groups, *resumed] == list(batches(ROWS))


def test_a_failed_source_is_not_taken_at_its_word():
    own = batches(Cursor(fragile), replay=False)
    plain = batches((fragile(row) for row in ROWS), replay=False)
    until_error(own), until_error(plain)
    with pytest.raises(RuntimeError, match="its own state may be wrong"):
        own.state_dict()
    with pytest.raises(ValueError, match="has ended with an error"):
        plain.load_state_dict(plain.state_dict())


def test_a_row_whose_key_raises_can_be_skipped_also_across_a_resume():
    run, resumed = (batches(ROWS, key=lambda row: fragile(row)[1]) for _ in range(2))
    groups = until_error(run)
    assert run.skip() == ROWS[300]
    with pytest.raises(ValueError, match="none can be skipped"):
        run.skip()
    resumed.load_state_dict(run.state_dict())
    assert [*groups, *resumed] == list(batches(ROWS[:300] + ROWS[301:]))


def test_a_source_with_a_state_gives_a_small_plain_one_and_is_read_again_only_in_part():
    run, whole = batches(Cursor(), max_items=3), list(batches(ROWS, max_items=3))
    for done, _ in enumerate(run, 1):
        state, cursor = json.loads(json.dumps(run.state_dict())), Cursor()
        assert set(state) == {"packer", "position", "source", "source_position"}
        resumed = batches(cursor, max_items=3)
        resumed.load_state_dict(state)
        assert cursor.reads < 500
        assert list(resumed) == whole[done:]


def test_a_collator_cannot_change_a_state_that_holds_objects():
    run = ah.batches(iter([[1] * 6, [2] * 10, [3] * 4]), 10, key=len, open_bins=2, replay=False)
    next(run)
    state = run.state_dict()
    next(run)[0].clear()
    for _ in range(2):
        resumed = ah.batches(iter([[3] * 4]), 10, key=len, open_bins=2, replay=False)
        resumed.load_state_dict(state)
        (group,) = resumed
        assert group == [[1] * 6, [3] * 4]
        group[0].clear()


def test_len_of_a_mapping_and_a_second_pass_are_warned_of():
    with pytest.warns(RuntimeWarning, match="packs its keys"):
        ah.batches({"input_ids": [[1]]}, 10, key=len)
    with pytest.warns(RuntimeWarning, match="counts the fields") as caught:
        list(run := ah.batches([{"input_ids": [1]}] * 3, 10, key=len))
    assert len(caught) == 1
    with pytest.warns(RuntimeWarning, match="used up"):
        assert list(run) == []


def test_narrow_floats_are_read_as_pack_reads_them():
    assert len(list(ah.batches(array.array("f", [0.1, 0.2]), 0.3))) == 1
