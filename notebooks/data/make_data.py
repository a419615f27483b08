"""Makes the example predictions. Run with Debian's python3 and python3-sklearn: python3 notebooks/data/make_data.py"""

import csv
from pathlib import Path

import numpy as np
from sklearn.datasets import load_digits
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold, cross_val_predict

# How many images of each digit are kept: a long tail.
KEPT = [178, 182, 150, 110, 75, 50, 35, 25, 15, 10]
TAGS = {"even": [0, 2, 4, 6, 8], "prime": [2, 3, 5, 7], "over_four": [5, 6, 7, 8, 9], "cube": [0, 1, 8], "over_seven": [8, 9]}

digits = load_digits()
random = np.random.default_rng(0)
rows = [random.choice(np.flatnonzero(digits.target == digit), size, replace=False) for digit, size in enumerate(KEPT)]
rows = np.sort(np.concatenate(rows))
pixels, truth = digits.data[rows] / 16, digits.target[rows]

splits = list(StratifiedKFold(5, shuffle=True, random_state=0).split(pixels, truth))
fold = np.zeros(len(truth), int)
for number, (_, held_out) in enumerate(splits, 1):
    fold[held_out] = number


def held_out_scores(target, class_weight=None):
    """Each row's probabilities from a model that was trained on the other four folds."""
    model = LogisticRegression(C=0.1, class_weight=class_weight, max_iter=1000)
    return cross_val_predict(model, pixels, target, cv=splits, method="predict_proba").round(5)


def write(name, columns):
    with open(Path(__file__).parent / name, "w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows(zip(*([f"{v:.5f}" if isinstance(v, float) else v for v in c] for c in columns.values())))


scores = {"plain": held_out_scores(truth), "weighted": held_out_scores(truth, "balanced")}
write("digits.csv", {
    "fold": fold,
    "digit": truth,
    **{name: matrix.argmax(1) for name, matrix in scores.items()},
    **{f"{name}_{digit}": matrix[:, digit] for name, matrix in scores.items() for digit in range(10)},
})

tags = {name: np.isin(truth, members).astype(int) for name, members in TAGS.items()}
write("digit_tags.csv", {"fold": fold, **tags, **{f"p_{name}": held_out_scores(tag)[:, 1] for name, tag in tags.items()}})

np.save(Path(__file__).parent / "labels.npy", truth)
np.save(Path(__file__).parent / "scores.npy", scores["plain"].astype(np.float32))
