"""Times one peer on the bytes that the benchmark wrote: peers.py FOLDER PEER COLUMNS. Prints its best time and answer."""

import json
import sys
import time
from pathlib import Path

import numpy as np
import sklearn
from sklearn import metrics

folder, peer, width = Path(sys.argv[1]), sys.argv[2], int(sys.argv[3])
y, p = (np.fromfile(path, path.suffix[1:]) for name in "yp" for path in folder.glob(f"{name}.*"))


def bincount():
    table = np.bincount(y * width + p, minlength=width * width).reshape(width, width)
    return (table.diagonal() / table.sum(1)).mean()


def roc_curve():
    false_rate, true_rate, _ = metrics.roc_curve(y, p)
    best = np.argmax(true_rate - false_rate)
    return (true_rate[best] + 1 - false_rate[best]) / 2


def argsort():
    order = np.argsort(-p)
    scores, hits = p[order], np.cumsum(y[order])
    ends = np.flatnonzero(np.append(scores[1:] != scores[:-1], True))
    j = hits[ends] / hits[-1] - (ends + 1 - hits[ends]) / (len(y) - hits[-1])
    return (max(j.max(), 0) + 1) / 2


def top_k_accuracy_score():
    return metrics.top_k_accuracy_score(y, p.reshape(-1, width), k=5, sample_weight=1 / np.bincount(y)[y])


def rank_count():
    scores = p.reshape(-1, width)
    above = (scores > scores[np.arange(len(y)), y][:, None]).sum(1)
    return (np.bincount(y, above < 5) / np.bincount(y)).mean()


def multilabel_confusion_matrix():
    tn, fp, fn, tp = metrics.multilabel_confusion_matrix(y.reshape(-1, width), p.reshape(-1, width)).reshape(-1, 4).T
    return ((tp / (tp + fn) + tn / (tn + fp)) / 2).mean()


def balanced_accuracy_score():
    return metrics.balanced_accuracy_score(y, p)


times = []
while len(times) < 3 or len(times) < 15 and sum(times) < 1:
    start = time.perf_counter()
    answer = globals()[peer]()
    times.append(time.perf_counter() - start)
print(json.dumps({"ms": 1000 * min(times), "answer": answer, "versions": f"scikit-learn {sklearn.__version__}, NumPy {np.__version__}"}))
