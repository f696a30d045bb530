"""Fit the tagging and parsing network with PyTorch: TORCH_PYTHON fit.py EXAMPLES WEIGHTS

This script imports nothing of fsmt. recipe.py writes EXAMPLES and reads WEIGHTS, both
NumPy archives. The network is a two-layer BiLSTM under a tagger, a biaffine scorer of edges
(Dozat and Manning 2017) and a labeller; fsmt/analysis/neural/network.pyx is its forward pass.
"""

import argparse
import importlib
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

WORD_SIZE, STATE_SIZE, EDGE_SIZE, LABEL_SIZE, TAG_SIZE = 64, 80, 64, 48, 48
FARTHEST = 16  # Longer edges share one weight for their length.
BATCH_WORDS = 500
EPOCHS = 4
LEARNING_RATE, EMBEDDING_RATE = 0.006, 0.02
WARM_UP = 0.02
FINE_TUNING_RATE = 0.2  # as a share of the two rates above
DROPOUT, WORD_DROPOUT = 0.08, 0.12
LEAK = 0.1
OWN_TAG_SHARE = 0.3
DIRECTIONS = (("forward", "_l0"), ("backward", "_l0_reverse"))

Indices = NDArray[np.int64]


class Trainer:
    """The network's weights, with the examples that they are fitted to."""

    def __init__(self, examples: dict[str, Any]) -> None:
        self.torch = torch = importlib.import_module("torch")
        torch.manual_seed(1)
        torch.set_flush_denormal(True)
        self.random = np.random.default_rng(1)
        self.examples = examples
        self.starts = np.cumsum(examples["lengths"]) - examples["lengths"]
        self.feature_starts = np.cumsum(examples["feature_counts"]) - examples["feature_counts"]
        self.embeddings = 0.05 * torch.randn(len(examples["is_lexical"]), WORD_SIZE)
        self.embeddings[torch.from_numpy(examples["is_lexical"])] = 0
        self.squares = torch.zeros(len(self.embeddings))
        self.updates = torch.zeros(len(self.embeddings))
        self.tag_parts = torch.from_numpy(examples["tag_parts"])
        self.bonuses = torch.from_numpy(examples["bonuses"])
        both = 2 * STATE_SIZE
        self.layers = torch.nn.ModuleDict(
            {
                "first": torch.nn.LSTM(WORD_SIZE, STATE_SIZE, bidirectional=True),
                "second": torch.nn.LSTM(both, STATE_SIZE, bidirectional=True),
                "views": torch.nn.Linear(both, 2 * EDGE_SIZE + 2 * LABEL_SIZE + TAG_SIZE),
                "edges": torch.nn.Linear(EDGE_SIZE, EDGE_SIZE),
                "labels": torch.nn.Linear(LABEL_SIZE, int(examples["label_count"])),
            }
        )
        self.layers["edges"].weight.data *= 0.1
        self.tables = torch.nn.ParameterDict(
            {
                "lengths": torch.zeros(2 * FARTHEST + 1),
                "parts": 0.05 * torch.randn(self.tag_parts.shape[1], TAG_SIZE),
                "tags": torch.zeros(len(self.tag_parts), TAG_SIZE),
                # Marks the words of a second kind of data, whose conventions may differ a little.
                "second_kind": torch.zeros(WORD_SIZE),
            }
        )
        self.weights = [*self.layers.parameters(), *self.tables.parameters()]
        self.optimiser = torch.optim.AdamW(
            self.weights, betas=(0.9, 0.98), weight_decay=0.02, fused=True
        )
        # Drawing fresh dropout masks would take a tenth of the time, so slices of this serve.
        self.masks = (torch.rand(1 << 21) > DROPOUT) / (1 - DROPOUT)

    def resume(self, arrays: dict[str, Any]) -> None:
        """Take up the weights that `arrays` gave."""
        named = {name: self.torch.from_numpy(values) for name, values in arrays.items()}
        self.embeddings = named["embeddings"]
        state: dict[str, Any] = {}
        for name in ("views", "edges", "labels"):
            state |= {f"{name}.weight": named[name][:-1].T, f"{name}.bias": named[name][-1]}
        for name in ("first", "second"):
            for direction, suffix in DIRECTIONS:
                inputs = named[f"{name}.{direction}.inputs"]
                state[f"{name}.weight_ih{suffix}"] = inputs[:-1].T
                state[f"{name}.weight_hh{suffix}"] = named[f"{name}.{direction}.recurrent"].T
                state[f"{name}.bias_ih{suffix}"] = inputs[-1]
                state[f"{name}.bias_hh{suffix}"] = 0 * inputs[-1]
        self.layers.load_state_dict(state)
        tables = {name: named[name] for name in ("lengths", "second_kind")}
        tables |= {"parts": 0 * self.tables["parts"], "tags": named["tags"].T / OWN_TAG_SHARE}
        self.tables.load_state_dict(tables)

    def batches(self) -> Iterator[Indices]:
        """Sentences of equal length. Each is met about as often as its `passes` says."""
        lengths, share = self.examples["lengths"], self.examples["passes"] / EPOCHS
        phase = self.random.random(len(share))
        for epoch in range(EPOCHS):
            copies = np.floor(phase + share * (epoch + 1)) - np.floor(phase + share * epoch)
            drawn = self.random.permutation(np.repeat(np.arange(len(share)), copies.astype(int)))
            batches = []
            for length in np.unique(lengths[drawn]):
                alike = drawn[lengths[drawn] == length]
                size = max(BATCH_WORDS // (length + 1), 1)
                batches += [alike[start : start + size] for start in range(0, len(alike), size)]
            yield from (batches[n] for n in self.random.permutation(len(batches)))

    def fit(self, rate: float = 1.0) -> None:
        batches = list(self.batches())
        recent = np.zeros(3)
        for step, batch in enumerate(batches):
            done = (step + 1) / len(batches)
            losses = self.step(batch, rate * min(done / WARM_UP, 1.0, 1.4 * (1 - done) + 0.01))
            recent += (np.array(losses) - recent) / min(step + 1, 200)
            if step % 250 == 0:
                report = f"{done:.0%} after {time.process_time():.0f} s; tag, head and label loss"
                print(report, recent.round(3), file=sys.stderr, flush=True)

    def step(self, batch: Indices, rate: float) -> list[float]:
        torch = self.torch
        places = self.starts[batch] + np.arange(self.examples["lengths"][batch[0]])[:, None]
        types = np.vstack([np.zeros_like(batch), self.examples["types"][places]])  # 0 is the root.
        rows, used, vectors = self.word_vectors(types)
        is_second = torch.from_numpy(self.examples["is_second_kind"][batch])
        losses = self.losses(vectors + is_second[:, None] * self.tables["second_kind"], places)
        (torch.stack(losses).sum() / BATCH_WORDS).backward()
        torch.nn.utils.clip_grad_norm_(self.weights, 1.0)
        self.optimiser.param_groups[0]["lr"] = LEARNING_RATE * rate
        self.optimiser.step()
        self.optimiser.zero_grad()
        # RMSProp with one rate for each row, on the rows that the batch used.
        squares = 0.98 * self.squares[rows] + 0.02 * used.grad.square().mean(1)
        self.squares[rows] = squares
        self.updates[rows] += 1
        scale = (squares / (1 - 0.98 ** self.updates[rows])).sqrt() + 1e-5
        self.embeddings.index_add_(0, rows, used.grad * (-EMBEDDING_RATE * rate / scale)[:, None])
        return [loss.item() / places.size for loss in losses]

    def word_vectors(self, types: Indices) -> tuple[Any, Any, Any]:
        """The rows of the embeddings that are used, a copy of them, and each word's sum."""
        torch = self.torch
        distinct, type_of = np.unique(types, return_inverse=True)
        counts = self.examples["feature_counts"][distinct]
        word = np.repeat(np.arange(len(distinct)), counts)
        shift = self.feature_starts[distinct] - (np.cumsum(counts) - counts)
        features = self.examples["features"][np.arange(len(word)) + shift[word]]
        is_hidden = (
            self.random.random(len(distinct)) < WORD_DROPOUT * self.examples["rarity"][distinct]
        )
        kept = ~(is_hidden[word] & self.examples["is_lexical"][features])
        rows, row_of = map(torch.from_numpy, np.unique(features[kept], return_inverse=True))
        used = self.embeddings[rows].requires_grad_()
        offsets = torch.from_numpy(np.searchsorted(word[kept], np.arange(len(distinct))))
        sums = torch.nn.functional.embedding_bag(row_of, used, offsets, mode="sum")
        vectors = sums.index_select(0, torch.from_numpy(type_of.ravel()))
        return rows, used, vectors.view(*types.shape, WORD_SIZE)

    def losses(self, vectors: Any, places: Indices) -> list[Any]:
        """Cross-entropies of the tags, heads and labels, where the examples give them."""
        torch, layers, examples = self.torch, self.layers, self.examples
        functional = torch.nn.functional
        first = layers["first"](self.dropped(vectors))[0]
        states = first + layers["second"](self.dropped(first))[0]
        views = layers["views"](self.dropped(states).transpose(0, 1))
        edge_views, as_child, as_parent, for_tag = views.split(
            [2 * EDGE_SIZE, LABEL_SIZE, LABEL_SIZE, TAG_SIZE], 2
        )
        as_dependent, as_head = functional.leaky_relu(edge_views, LEAK).split(EDGE_SIZE, 2)
        words = places.T.ravel()
        heads, labels = (torch.from_numpy(examples[name][words]) for name in ("heads", "labels"))

        offered = torch.from_numpy(examples["bonus_rows"][examples["types"][words]])
        tags = torch.addmm(
            self.bonuses[offered], for_tag[:, 1:].flatten(0, 1), self.tag_vectors().T
        )
        allowed = torch.from_numpy(examples["tag_sets"][examples["tags"][words]])
        chances = tags.log_softmax(1).gather(1, allowed.clamp(min=0))
        tag_loss = -chances.masked_fill(allowed < 0, -1e4).logsumexp(1).sum()

        nodes = torch.arange(views.shape[1])
        lengths = (nodes - nodes[1:, None]).clamp(-FARTHEST, FARTHEST)
        priors = self.tables["lengths"][lengths + FARTHEST].masked_fill(lengths == 0, -1e4)
        edges = layers["edges"](as_dependent[:, 1:]) @ as_head.transpose(1, 2) + priors
        head_loss = functional.cross_entropy(
            edges.flatten(0, 1), heads, ignore_index=-1, reduction="sum"
        )

        parents = heads.clamp(min=0).view(len(views), -1, 1).expand(-1, -1, LABEL_SIZE)
        pairs = functional.leaky_relu(as_child[:, 1:] + as_parent.gather(1, parents), LEAK)
        label_loss = functional.cross_entropy(
            layers["labels"](pairs).flatten(0, 1), labels, ignore_index=-1, reduction="sum"
        )
        return [tag_loss, head_loss, label_loss]

    def tag_vectors(self) -> Any:
        """A tag's vector is its own plus those of its parts, which it shares with others."""
        return self.tag_parts @ self.tables["parts"] + OWN_TAG_SHARE * self.tables["tags"]

    def dropped(self, values: Any) -> Any:
        start = int(self.random.integers(len(self.masks) - values.numel()))
        return values * self.masks[start : start + values.numel()].view(values.shape)

    def arrays(self) -> dict[str, Any]:
        """The weights under the names that fsmt reads. A matrix has its bias as its last row."""
        torch = self.torch
        named = {"embeddings": self.embeddings, "tags": self.tag_vectors().T}
        named |= {name: self.tables[name] for name in ("lengths", "second_kind")}
        for name in ("views", "edges", "labels"):
            named[name] = torch.vstack([self.layers[name].weight.T, self.layers[name].bias])
        for name in ("first", "second"):
            for direction, suffix in DIRECTIONS:
                inputs, recurrent, bias, other_bias = (
                    getattr(self.layers[name], part + suffix)
                    for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
                )
                named[f"{name}.{direction}.inputs"] = torch.vstack([inputs.T, bias + other_bias])
                named[f"{name}.{direction}.recurrent"] = recurrent.T
        return {name: values.detach().numpy() for name, values in named.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("weights", type=Path)
    parser.add_argument("--fine-tune", type=Path, metavar="WEIGHTS", help="go on from these")
    parser.add_argument(
        "--share", type=float, default=1.0, help="how much of the second kind's vector is added"
    )
    arguments = parser.parse_args()
    examples = dict(np.load(arguments.examples))
    examples["is_second_kind"] = (arguments.share * examples["is_second_kind"]).astype(np.float32)
    trainer = Trainer(examples)
    if arguments.fine_tune:
        examples["passes"] = examples["final_passes"]
        trainer.resume(dict(np.load(arguments.fine_tune)))
    trainer.fit(FINE_TUNING_RATE if arguments.fine_tune else 1.0)
    partial = arguments.weights.with_suffix(".partial.npz")
    np.savez(partial, **trainer.arrays())
    partial.replace(arguments.weights)


if __name__ == "__main__":
    main()
