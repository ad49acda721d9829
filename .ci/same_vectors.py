#!/usr/bin/env python3
"""usage: same_vectors.py PROGRAM MODEL_FOLDER NEW_FOLDER

Checks that the program embeds texts as the Python library sentence-transformers does, both from the
model's folder and from a copy that this version of the library saves.
"""

import importlib
import json
import subprocess
import sys

LARGEST_DIFFERENCE = 1e-4
TEXTS = [
    "Cameras at the junction count bicycles.",
    "  Überwachungskameras à côté de la GARE,\n\tﬁlmées ½ journée 👍 ",
    "路口的摄像头统计自行车。 الكاميرا កាមេរ៉ា",
    "Een tekst die langer is dan het model leest. " * 40,
]


def main(program: str, folder: str, saved: str) -> None:
    module = importlib.import_module("sentence_transformers")
    library = module.SentenceTransformer(folder, device="cpu")
    library.save(saved)
    # The last text is the one that is cut at the model's length.
    for text, model in [*((text, folder) for text in TEXTS), (TEXTS[-1], saved)]:
        command = [program, "suggest", "-", "--vector", "--model", model]
        ours = json.loads(subprocess.check_output(command, input=text, text=True))
        theirs = library.encode(text, normalize_embeddings=True).tolist()
        difference = max(abs(a - b) for a, b in zip(ours, theirs, strict=True))
        print(f"{difference:.1e} {text[:40]!r}")
        if not difference <= LARGEST_DIFFERENCE:
            sys.exit("The vectors differ.")


if __name__ == "__main__":
    main(*sys.argv[1:])
