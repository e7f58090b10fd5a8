"""Train distilgpt2 for a few steps on packed rows, and check that documents do not see each other.

It needs torch, transformers and datasets, and downloads the model from Hugging Face.
"""

from typing import Any

import datasets
import torch
import transformers

from advanced_harmonic.datasets import pack_dataset

MODEL = "distilbert/distilgpt2"
LENGTH = 48
TEXTS = [
    "A bin holds items until it is full.",
    "Best Fit puts each item into the fullest bin that still has room for it.",
    "Padding is wasted work.",
    "Short documents can share one row, as long as none of them attends to another.",
    "Positions start again at zero.",
    "The last token of a document predicts nothing, since the next one belongs to a stranger.",
    "A lower bound tells how few rows any packing could take.",
    "Ranks that wait for each other need the same number of batches.",
    "A checkpoint should resume exactly.",
]


def losses(model: Any, tokens: list[int], positions: list[int]) -> list[torch.Tensor]:
    """Return the mean loss of each document in a row. One begins wherever the position is 0."""
    ids, places = torch.tensor(tokens), torch.tensor(positions)
    document = (places == 0).cumsum(0)
    # A token sees the earlier tokens of its own document, and no others.
    sees = (document[:, None] == document[None, :]).tril()
    mask = torch.zeros(sees.shape).masked_fill(~sees, torch.finfo(torch.float32).min)
    logits = model(ids[None], position_ids=places[None], attention_mask=mask[None, None]).logits[0]
    each = torch.nn.functional.cross_entropy(logits[:-1], ids[1:], reduction="none")
    is_predicted = places[1:] > 0
    return [each[is_predicted & (document[1:] == number)].mean() for number in document.unique()]


@torch.no_grad()  # type: ignore[untyped-decorator]
def report(model: Any, row: dict[str, list[int]]) -> None:
    model.eval()
    packed = losses(model, row["input_ids"], row["position_ids"])
    for loss, ids in zip(
        packed, torch.tensor(row["input_ids"]).split(row["seq_lengths"]), strict=True
    ):
        alone = model(ids[None], labels=ids[None]).loss
        print(f"{len(ids):3} tokens: packed {loss:.5f}, alone {alone:.5f}")
    print(f"mean loss {torch.stack(packed).mean():.3f}")


def main() -> None:
    torch.manual_seed(1)
    tokenizer = transformers.AutoTokenizer.from_pretrained(MODEL)
    model = transformers.AutoModelForCausalLM.from_pretrained(MODEL)
    rows = datasets.Dataset.from_dict({"input_ids": tokenizer(TEXTS)["input_ids"]})
    packs = pack_dataset(rows, LENGTH, position_ids=True)
    print(f"{len(rows)} documents in {len(packs)} rows of at most {LENGTH} tokens")

    report(model, packs[0])
    model.train()
    optimizer = torch.optim.AdamW(model.parameters(), lr=1e-4)
    for step, row in enumerate(packs, 1):
        loss = torch.stack(losses(model, row["input_ids"], row["position_ids"])).mean()
        loss.backward()
        optimizer.step()
        optimizer.zero_grad()
        print(f"step {step}: loss {loss:.3f}")
    report(model, packs[0])


if __name__ == "__main__":
    main()
