"""Run the commands of Markdown pages: VRANSIM=path/to/vransim run_docs.py PAGE...

Each page gets a fresh copy of the project, and its blocks run in order, each from the top of that copy.
An `sh` or `python` block runs whole, and a `console` block's lines that start with "$ " run.
Comments on the lines just above a block change that:

    <!-- ci: skip WHY -->             the block is not run
    <!-- ci: replace OLD => NEW -->   it runs with this text replaced, such as by a quick form
    <!-- ci: before COMMAND -->       a shell command runs first
    <!-- ci: file NAME -->            the block is saved as a file, for later blocks
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
SHELL = ["bash", "-euo", "pipefail", "-c"]
INTERPRETERS = {"sh": SHELL, "bash": SHELL, "console": SHELL, "python": [sys.executable, "-c"]}

BLOCK = re.compile(
    r"^(?P<comments>(?: *<!-- ci: .*-->\n+)*) *```(?P<tag>\w*)\n(?P<text>(?:.*\n)*?) *```$",
    re.MULTILINE,
)
DIRECTIVE = re.compile(r"<!-- ci: (\S+) *(.*?) *-->")
COMMAND = re.compile(r"^(\$ )?(vransim|go) [a-z]", re.MULTILINE)
STRAY = re.compile(r"^ {4,}(\$ )?vransim [a-z]|<!-- ci:", re.MULTILINE)


@dataclass
class Block:
    place: str
    tag: str
    text: str
    directives: list[tuple[str, str]]


def read_blocks(page: Path) -> Iterator[Block]:
    source = page.read_text(encoding="utf-8")
    outside = BLOCK.sub(lambda block: "\n" * block[0].count("\n"), source)
    if stray := STRAY.search(re.sub(r"`[^`\n]*`", "", outside)):
        line = stray.string.count("\n", 0, stray.start()) + 1
        sys.exit(f"{page}:{line}: a command or a ci comment belongs to no block: fence the command as sh.")
    for match in BLOCK.finditer(source):
        line = source.count("\n", 0, match.start("tag")) + 1
        yield Block(f"{page}:{line}", match["tag"], textwrap.dedent(match["text"]), DIRECTIVE.findall(match["comments"]))


def copy_project(folder: Path) -> None:
    """Clone the project, and bring the clone up to date with the work tree."""
    subprocess.run(["git", "-c", "advice.detachedHead=false", "clone", "--quiet", PROJECT, folder], check=True)
    for name in map(os.fsdecode, subprocess.check_output(["git", "ls-files", "-z"], cwd=folder).split(b"\0")):
        if not (PROJECT / name).exists():
            (folder / name).unlink()
    names = subprocess.check_output(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], cwd=PROJECT)
    for name in map(os.fsdecode, names.split(b"\0")):
        if (PROJECT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(PROJECT / name, folder / name)


def execute(place: str, command: list[str], folder: Path, env: dict[str, str]) -> None:
    began = time.monotonic()
    done = subprocess.run(
        command, cwd=folder, env=env, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
    )
    if done.returncode:
        sys.exit(f"{place}: exit code {done.returncode} from\n{command[-1]}\n{done.stdout[-4000:].decode(errors='replace')}")
    print(f"{place}: ok, {time.monotonic() - began:.1f} s", flush=True)


def run_block(block: Block, folder: Path, env: dict[str, str]) -> None:
    text = block.text
    if block.tag == "console":
        text = "".join(line[2:] for line in text.splitlines(keepends=True) if line.startswith("$ "))
    for verb, argument in block.directives:
        old, arrow, new = argument.partition(" =>")
        if verb == "skip" and argument:
            print(f"{block.place}: skipped: {argument}")
            return
        if verb == "replace" and arrow and old in text:
            text = text.replace(old, new.removeprefix(" "))
        elif verb == "before" and argument:
            execute(f"{block.place} (before)", [*SHELL, argument], folder, env)
        elif verb == "file" and argument:
            (folder / argument).write_text(text, encoding="utf-8")
            return
        else:
            sys.exit(f"{block.place}: 'ci: {verb} {argument}' does not fit its block.\n\n{__doc__}")
    if block.tag in INTERPRETERS:
        execute(block.place, [*INTERPRETERS[block.tag], text], folder, env)
    elif not block.tag and COMMAND.search(text):
        sys.exit(f"{block.place}: this block holds commands: tag it sh or console.")


def run_page(page: Path) -> None:
    blocks = list(read_blocks(page))
    with tempfile.TemporaryDirectory() as scratch:
        folder, programs = Path(scratch, "vransim"), Path(scratch, "bin")
        copy_project(folder)
        programs.mkdir()
        program = shutil.copy(os.environ["VRANSIM"], programs / "vransim")
        env = os.environ | {
            "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
            "VRANSIM": str(program),
            "GOBIN": str(programs),
            "TMPDIR": scratch,
            # As in .ci/release, so that Go's cache serves every copy.
            "GOFLAGS": f"{os.environ.get('GOFLAGS', '')} -trimpath",
            "CGO_ENABLED": "0",
        }
        for block in blocks:
            run_block(block, folder, env)


if __name__ == "__main__":
    if len(sys.argv) < 2 or "VRANSIM" not in os.environ:
        sys.exit(__doc__)
    for argument in sys.argv[1:]:
        run_page(Path(argument))
