"""Runs the `harness` commands in the docs, and checks their YAML with the program and its schemas."""

import json
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import jsonschema
import yaml

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def harness(folder, *arguments):
    ended = subprocess.run(["harness", *arguments], cwd=folder, capture_output=True, text=True)
    assert ended.returncode == 0, f"harness {' '.join(arguments)}\n{ended.stderr}"
    return ended.stdout


def blocks(language):
    return [block for page in PAGES for block in re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)]


with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    for name in ("examples", "scenarios"):
        shutil.copytree(ROOT / name, folder / name)

    lines = [line for block in blocks("sh") for line in block.splitlines() if line.startswith("harness ")]
    for line in lines:
        words = shlex.split(line, comments=True)[1:]
        words = words[: words.index(">")] if ">" in words else words
        # Slurm has a test of its own.
        harness(folder, *([word for word in words if word != "--wait"] + ["--print"] if "submit" in words else words))

    schemas = {kind: json.loads(harness(folder, "schema", kind)) for kind in ("scenario", "problem")}
    files = [*folder.glob("examples/*.yaml"), *folder.glob("scenarios/*.yaml")]
    for number, block in enumerate(blocks("yaml")):
        files.append(folder / f"examples/shown-{number}.yaml")
        files[-1].write_text(block)
    for file in files:
        harness(folder, "check", str(file))
        content = yaml.safe_load(file.read_text())
        schema = jsonschema.Draft202012Validator(schemas["scenario" if "algorithms" in content else "problem"])
        schema.validate(content)
        assert not schema.is_valid(content | {"misspelt": 1})

for page in PAGES:
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), f"{page.name} links to {target}"

assert len(lines) > 10 and len(files) > 6
print(f"{len(lines)} commands ran and {len(files)} YAML files are valid")
