#!/usr/bin/env python3
"""Races `absorb reason` against another program on each file, and prints a Markdown table.

absorb reads the file with its annotations, checks it, and writes all of it with the inferences. The rival is any
command in which {input} and {output} stand for the files:

    benches/reason.py --rival 'robot reason --reasoner ELK --input {input} --output {output}' go.obo

Debian's emboss-data has GO and ChEBI in /usr/share/EMBOSS/data/OBO. Needs GNU time.
"""

import argparse
import shlex
import tempfile
from pathlib import Path

from measure import RELEASE_BINARY, fastest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--rival", required=True)
    parser.add_argument("--extension", default="owl", help="of absorb's output (default: %(default)s)")
    parser.add_argument("--timeout", type=float, default=600)
    parser.add_argument("--absorb", default=RELEASE_BINARY)
    options = parser.parse_args()

    print("| ontology | absorb s | MB | rival s | MB | speed-up | share of memory |")
    print("| --- | --: | --: | --: | --: | --: | --: |")
    for file in options.files:
        with tempfile.TemporaryDirectory() as scratch:
            outputs = [Path(scratch, f"ours.{options.extension}"), Path(scratch, "theirs.ofn")]
            ours = fastest([options.absorb, "reason", file, "-o", outputs[0]], options.timeout)
            rival = [word.format(input=file, output=outputs[1]) for word in shlex.split(options.rival)]
            theirs = fastest(rival, options.timeout)
            if not all(output.exists() for output in outputs):
                raise SystemExit(f"{file}: {'the rival' if outputs[0].exists() else 'absorb'} wrote nothing")
        print(
            f"| {file.stem} | {ours.seconds:.2f} | {ours.megabytes:.0f} | {theirs.seconds:.2f} | {theirs.megabytes:.0f}"
            f" | {theirs.seconds / ours.seconds:.1f} | {ours.megabytes / theirs.megabytes:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
