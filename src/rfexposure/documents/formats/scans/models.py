"""The two models of rapidocr: one finds lines of type, and one reads a line.

They are opened from the files of its wheel. Its own loader would download a file that is missing.
"""

import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from rfexposure.documents.formats.plain import Box

Pixels = NDArray[Any]

_LINE_PX = 48  # The height at which a line is read.
_WIDEST_PX = 4000
_STRIDE_PX = 32
_MOST_SLANT = 0.18  # A line that climbs more is a watermark or a stamp.


class Letter(NamedTuple):
    char: str
    x: float
    certainty: float


class Found(NamedTuple):
    straight: list[Box]
    slanting: list[Pixels]  # The corners of each.


class Models:
    """Several threads may use them at once."""

    def __init__(self) -> None:
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # Else the library reports to its maker, from the time that it loads.
        import onnxruntime
        from rapidocr.ch_ppocr_det.utils import DBPostProcess

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.log_severity_level, options.enable_cpu_mem_arena = 4, False
        options.intra_op_num_threads = os.cpu_count() or 1
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")  # Other pages can use that time.
        self.finder, self.reader = (
            onnxruntime.InferenceSession(_file(kind), options, ["CPUExecutionProvider"]) for kind in ("det", "rec")
        )
        self.alphabet = ["", *self.reader.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
        self.outlines = DBPostProcess(0.3, 0.5, max_candidates=10_000, unclip_ratio=1.6, use_dilation=True)

    def find(self, grey: Pixels, scale: float) -> Found:
        """The lines of a picture, which is looked at in this `scale`."""
        height, width = (max(round(side * scale / _STRIDE_PX), 1) * _STRIDE_PX for side in grey.shape)
        chances = _run(self.finder, cv2.resize(grey, (width, height), interpolation=cv2.INTER_AREA))
        found = Found([], [])
        for corners in self.outlines(chances, grey.shape)[0]:
            long, short = sorted((np.abs(corners[1] - corners[at]) for at in (0, 2)), key=np.linalg.norm, reverse=True)
            if min(long) > _MOST_SLANT * max(long) and max(long) > 2 * max(short):
                found.slanting.append(corners)
            else:
                (left, top), (right, bottom) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
                found.straight.append((left, top, right, bottom))
        return found

    def read(self, line: Pixels, stretch: float = 1) -> list[Letter]:
        width = min(max(round(line.shape[1] * stretch * _LINE_PX / line.shape[0]), 16), _WIDEST_PX)
        chances = _run(self.reader, cv2.resize(line, (width, _LINE_PX), interpolation=cv2.INTER_CUBIC))[0]
        best, step = chances.argmax(axis=1).tolist(), line.shape[1] / len(chances)
        letters: list[Letter] = []
        for at, code in enumerate(best):
            if code and at and code == best[at - 1]:  # A letter can last for several steps.
                letters[-1] = letters[-1]._replace(certainty=max(letters[-1].certainty, float(chances[at, code])))
            elif code:
                letters.append(Letter(self.alphabet[code], (at + 0.5) * step, float(chances[at, code])))
        return letters


def _run(session: Any, grey: Pixels) -> Any:
    shades = np.repeat((grey.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1)
    return session.run(None, {session.get_inputs()[0].name: shades})[0]


def _file(kind: str) -> str:
    spec = find_spec("rapidocr")
    for path in Path((spec and spec.origin) or "").with_name("models").glob(f"PP-OCRv6_{kind}_small.onnx"):
        return str(path)
    raise ImportError("its models are missing")


@cache
def models() -> Models:
    return Models()
