"""With awkward names: the LaTeX compiles, the figures parse, and every CSV loads in pandas as it is."""

import json
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import pandas

NAMES = ["a_b 5% & c", "[x] #1 {~^} \\ $ <é> 表"]
search = {"population": 10, "generations": 10}
problem = {"generate": {"projects": 20, "replicates": 4}, "objectives": ["net_gain", "r&d %"], "budget": "40%"}
algorithms = {
    NAMES[0]: {"kind": "grey-nsga2", **search},
    NAMES[1]: {"kind": "worst-case-nsga2", **search},
    "exact": {"kind": "exact"},
}

with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    scenario = {"runs": 4, "alpha": [0.5, 1], "instances": {"in_1 %&": problem}, "algorithms": algorithms}
    (folder / "s.yaml").write_text(json.dumps(scenario))
    subprocess.run(["harness", "run", "s.yaml", "--out", "out"], cwd=folder, check=True, capture_output=True)

    paper = Path(__file__).resolve().parents[2] / "results/paper"
    tables = [*folder.glob("out/tables/*.tex"), *paper.glob("tables/*.tex")]
    body = "\n\\clearpage\n".join(f"\\input{{{table}}}" for table in tables)
    preamble = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{booktabs}\pdfmapfile{}"
    (folder / "all.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "all.tex"]
    latex = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert latex.returncode == 0, latex.stdout[-2000:]
    assert any(r"a\_b 5\% \& c" in table.read_text() for table in tables)

    figures = [ElementTree.parse(figure) for figure in folder.glob("out/figures/*.svg")]
    frames = {table.name: pandas.read_csv(table) for table in folder.glob("out/*.csv")}
    assert all(list(frame.columns[:3]) == ["instance", "algorithm", "alpha"] for frame in frames.values())
    assert set(frames["runs.csv"].algorithm) == set(algorithms)
    assert frames["runs.csv"].hypervolume_ratio.dtype == frames["tests.csv"].p_holm.dtype == float

assert len(tables) > 10 and len(figures) > 10
print(f"{len(tables)} LaTeX tables compiled, {len(figures)} figures parsed, {len(frames)} CSV files loaded")
