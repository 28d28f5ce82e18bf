import json
import shutil
from contextlib import contextmanager
from pathlib import Path

import cvc5
import pytest

from algorithms.solver.documents import digest
from verify import auditor, catalogue
from verify.cli import main
from verify.evidence import recheck, trees
from verify.provers import automatic, smt
from verify.search import falsifier, findings, seeding

CLAIMS = """
[[claim]]
id = "mine.square"
vars = { x = "real" }
assume = ["0 <= x <= 1"]
show = "x^2 <= x"

[[claim]]
id = "mine.cube"
vars = { x = "real" }
assume = ["0 <= x <= 1"]
show = "x^3 <= x"
using = ["mine.square"]

[[claim]]
id = "mine.false"
vars = { x = "real" }
assume = ["0 <= x <= 2"]
show = "x^2 <= x"
erratum = "error"

[[claim]]
id = "mine.tested"
vars = { x = "real" }
show = "x <= x^2 + 1"
prover = "none"

[[claim]]
id = "mine.spectrum"
vars = { P = "symmetric", Q = "symmetric" }
show = "lambda_min(P + 2*Q) >= lambda_min(P) + lambda_min(2*Q) - 1"

[[claim]]
id = "mine.logarithm"
vars = { x = "real" }
assume = ["2 <= x <= 3"]
show = "log(x) < x - 1"
prover = "intervals"

[[claim]]
id = "mine.step"
on = "nt-pair"
show = "gap <= n*mu"
erratum = "error"
"""
PROGRAM = """
from pathlib import Path
from verify import *
from verify.claims import StandardFact

Path(__file__).with_suffix(".ran").touch()
x = var("x")
free = StandardFact("mine.free", show=x**2 >= 0)
square = Claim("mine.square", show=x**2 + 1 >= 2 * x, proof=deduce())
"""
QUICK = ["--examples", "8", "--jobs", "1"]
WORK_LIMIT = 200_000  # in cvc5's own units


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    home = tmp_path_factory.mktemp("audit")
    (home / "mine.toml").write_text(CLAIMS)
    targets = [str(home / "mine.toml"), "nt.proximity-by-residual", "nt.polarisation"]
    assert main(["audit", *targets, *QUICK, "--evidence", str(home / "evidence")]) == 0
    return home


@pytest.fixture
def folder(audited, tmp_path):
    return shutil.copytree(audited / "evidence", tmp_path / "evidence")


def read(folder, id):
    return json.loads((folder / f"{id}.json").read_text())


def change(folder, name, **fields):
    """With a fresh digest, so that only the mathematics can object."""
    document = read(folder, name) | fields
    (folder / f"{name}.json").write_text(json.dumps(document | {"sha256": digest(document)}))


@pytest.fixture
def rejection(folder, capsys):
    def rejected(id, *options):
        capsys.readouterr()
        assert main(["recheck", str(folder / f"{id}.json"), *options]) == 1
        return capsys.readouterr().out

    return rejected


def test_all_evidence_is_confirmed_with_no_search(folder, monkeypatch, capsys):
    def forbidden(*arguments, **options):
        pytest.fail("a recheck searched")

    for owner, name in [
        (seeding, "_round"),
        (findings.Findings, "examine"),
        (falsifier.Falsifier, "__init__"),
        (automatic, "_proposals"),
        (catalogue, "find_proof"),
        (auditor, "carry_out"),
        (smt, "model"),
    ]:
        monkeypatch.setattr(owner, name, forbidden)
    assert main(["recheck", str(folder)]) == 0
    out = capsys.readouterr().out
    assert out.count("confirmed ") == len(list(folder.iterdir()))
    assert "mine.step is refuted" in out and "mine.logarithm is proved" in out
    assert "mine.spectrum is proved, from" in out and read(folder, "mine.spectrum")["tree"]["nodes"]
    assert not (folder / "mine.tested.json").exists()


@pytest.fixture(params=["--jobs", "--scheduler"])
def workers(request):
    if request.param == "--jobs":
        yield ["--jobs", "2"]
        return
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster:
        yield ["--scheduler", cluster.scheduler_address]


def test_the_files_do_not_depend_on_the_workers_or_on_other_claims(audited, tmp_path, workers):
    smt._z3_refutes.cache_clear()
    arguments = [str(audited / "mine.toml"), "--examples", "8", *workers, "--evidence", str(tmp_path)]
    assert main(["audit", *arguments]) == 0
    files = list(tmp_path.iterdir())
    assert len(files) >= 6 and all(
        x.read_bytes() == (audited / "evidence" / x.name).read_bytes() for x in files
    )


@pytest.mark.parametrize(
    ("id", "fields", "cause"),
    [
        ("mine.false", {"witness": {"x": "1/2"}}, "does not refute"),
        ("mine.false", {"witness": {"x": "1"}}, "does not refute"),
        ("mine.false", {"witness": {"x": "3"}}, "does not refute"),
        ("mine.false", {"witness": {"x": "1.2345"}}, "is not what the claim gives"),
        ("mine.false", {"witness": {}}, "not an admissible case"),
        ("mine.false", {"witness_pass": 2}, "no such pass"),
        ("mine.false", {"statement": "x < x"}, '"statement"'),
        ("mine.false", {"verdict": "proved"}, '"verdict"'),
        ("mine.false", {"id": "mine.gone"}, "there is no claim"),
        ("mine.step", {"where": []}, '"where"'),
        ("mine.square", {"verdict": "refuted"}, '"verdict"'),
        ("mine.square", {"statement": "x^2 <= x"}, '"statement"'),
        ("mine.square", {"goals": []}, "do not prove"),
        ("mine.square", {"goals": ["(set-logic QF_NRA)\n(assert false)\n(check-sat)\n"]}, "do not prove"),
        ("mine.cube", {"rests_on": []}, '"rests_on"'),
        ("mine.cube", {"steps_taken": []}, '"steps_taken"'),
        ("nt.polarisation", {"proof": {"prover": "deduction", "steps": []}}, '"proof"'),
    ],
)
def test_a_changed_field_is_rejected(folder, rejection, id, fields, cause):
    change(folder, id, **fields)
    assert cause in rejection(id)


def test_a_change_without_a_new_digest_is_rejected(folder, rejection):
    (folder / "mine.square.json").write_text(json.dumps(read(folder, "mine.square") | {"note": 1}))
    assert "has been changed" in rejection("mine.square") and "has been changed" in rejection("mine.cube")


def test_a_witness_outside_its_subject_is_rejected(folder, rejection):
    change(folder, "mine.step", witness=read(folder, "mine.step")["witness"] | {"mu": "-1"})
    assert "not an admissible case" in rejection("mine.step")


def test_a_goal_too_many_is_rejected(folder, rejection):
    change(folder, "mine.square", goals=[*read(folder, "mine.square")["goals"], "(assert false)"])
    assert '"goals"' in rejection("mine.square")


def test_the_goals_of_a_true_claim_do_not_prove_a_false_one(folder, rejection):
    false = read(folder, "mine.false")
    change(folder, "mine.square", id=false["id"], statement=false["statement"])
    assert "do not prove" in rejection("mine.square")


def test_a_listed_goal_is_still_put_to_z3(folder, rejection):
    false, goals = read(folder, "mine.false"), read(folder, "mine.square")["goals"]
    asked = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(smt, "_is_unsatisfiable", lambda text: asked.append(f"{text}\n(check-sat)\n"))
        change(folder, "mine.square", id=false["id"], statement=false["statement"])
        rejection("mine.square")
    change(folder, "mine.square", goals=asked[-1:])
    assert asked[-1:] != goals and "do not prove" in rejection("mine.square")


def test_a_missing_or_refuted_premise_is_rejected(folder, rejection):
    (folder / "mine.square.json").unlink()
    assert "its premise mine.square is not proved" in rejection("mine.cube")
    for other in ("mine.false", "mine.logarithm"):
        shutil.copy(folder / f"{other}.json", folder / "mine.square.json")
        assert "its premise mine.square is not proved" in rejection("mine.cube")


def citing(folder, name, premise, role="claim"):
    """Rewrites the proof of mine.square as one that cites a premise, as the audit would have written it."""
    document = read(folder, "mine.square")
    steps = {"steps": [{"claim": name, "at": {}}]}
    fields = {"proof": document["proof"] | steps, "steps_taken": [1]}
    fields["tree"] = {"nodes": [], "proof": document["tree"]["proof"] | steps}
    change(folder, "mine.square", **fields, rests_on=[{"id": name, "role": role, "statement": premise}])


def test_a_cyclic_proof_is_rejected(folder, rejection):
    citing(folder, "mine.square", read(folder, "mine.square")["statement"])
    change(folder, "mine.square", goals=[])
    assert "cyclic: mine.square rests on mine.square" in rejection("mine.square")


def test_a_tested_premise_is_rejected_even_if_called_a_fact(folder, rejection):
    citing(folder, "mine.tested", "x <= x^2 + 1")
    change(folder, "mine.square", goals=_goals_with_any_premise(folder))
    assert "its premise mine.tested is not proved" in rejection("mine.square")
    citing(folder, "mine.tested", "x <= x^2 + 1", "standard fact")
    assert '"rests_on"' in rejection("mine.square")


def _goals_with_any_premise(folder, *options):
    """Those that z3 settles when the replay of mine.square may ask it anything."""
    found, recording = [], smt.recording

    @contextmanager
    def unrestricted(only):
        with recording() as goals:
            found.append(goals)
            yield goals

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(smt, "recording", unrestricted)
        main(["recheck", str(folder / "mine.square.json"), *options])
    return [f"{goal}\n(check-sat)\n" for goal in found[0]]


def test_an_ill_formed_term_is_rejected(folder, rejection):
    tree = read(folder, "mine.spectrum")["tree"]
    P = next(k for k, node in enumerate(tree["nodes"]) if node[0].startswith("symmetric "))
    change(folder, "mine.spectrum", tree=tree | {"nodes": [*tree["nodes"], ["add", [P, P], []]]})
    assert "no statement has a term like its add" in rejection("mine.spectrum")


def test_a_proof_that_is_read_back_from_its_tree_is_the_same():
    library = {claim.id: claim for claim in catalogue.catalogue()}
    for id in ("nt.quadratic-convergence", "nt.proximity-by-residual", "barrier.any-update-bound"):
        tree = json.loads(json.dumps(trees.as_tree(library[id].proof)))
        assert trees.spelled(trees.from_tree(tree, library)) == trees.spelled(library[id].proof)


def test_a_named_claims_file_outranks_the_text_in_the_evidence(audited, folder, rejection, tmp_path):
    assert main(["recheck", str(folder / "mine.cube.json"), "--claims", str(audited / "mine.toml")]) == 0
    (tmp_path / "other.toml").write_text(CLAIMS.replace("x^3 <= x", "x^3 <= x/2"))
    assert '"statement"' in rejection("mine.cube", "--claims", str(tmp_path / "other.toml"))


def test_a_program_runs_only_if_named_and_cannot_declare_a_fact(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(PROGRAM)
    folder, named = Path("out"), ["--claims", "mine.py"]
    assert main(["audit", "mine.py", *QUICK, "--evidence", "out"]) == 0
    Path("mine.ran").unlink()
    assert main(["recheck", "out"]) == 2 and "--claims mine.py" in capsys.readouterr().err
    assert not Path("mine.ran").exists()
    assert main(["recheck", "out", *named]) == 0

    Path("mine.py").write_text(PROGRAM.replace(", proof=deduce()", ""))
    citing(folder, "mine.free", "x^2 >= 0", "standard fact")
    change(folder, "mine.square", goals=_goals_with_any_premise(folder, *named))
    assert main(["recheck", "out", *named]) == 1
    assert "not among the installed standard facts" in capsys.readouterr().out


def test_a_bad_folder_is_refused_before_the_work(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(auditor, "carry_out", lambda *arguments: pytest.fail("the audit began"))
    Path("file").touch()
    Path("taken/nt.polarisation.json").mkdir(parents=True)
    for options in (["file"], ["file/inner"], ["taken"], ["new", "--json", "new/nt.polarisation.json"]):
        assert main(["audit", "nt.polarisation", *QUICK, "--evidence", *options]) == 2
        assert capsys.readouterr().err.startswith("centralpath: cannot write")


def test_a_malformed_file_is_bad_input(folder, capsys):
    change(folder, "mine.square", goals=7)
    assert main(["recheck", str(folder / "mine.square.json")]) == 2
    assert "mine.square.json: a field has the wrong shape" in capsys.readouterr().err


def second_opinion(goal):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", str(WORK_LIMIT))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, goal, "goal")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer += command.invoke(solver, parser.getSymbolManager())
    return answer.split()[0]


def test_cvc5_agrees_on_the_exported_goals(audited):
    goals = {
        x for file in (audited / "evidence").iterdir() for x in json.loads(file.read_text()).get("goals", [])
    }
    assert len(goals) >= 5 and {second_opinion(goal) for goal in goals} == {"unsat"}
    *facts, _, last = read(audited / "evidence", "mine.square")["goals"][-1].splitlines()
    assert second_opinion("\n".join([*facts, last])) == "sat"


def test_premises_have_their_chosen_proofs_during_a_replay_and_not_after(folder, monkeypatch):
    """Whether a claim may be cited at other values depends on whether its proof is an induction."""
    prove, cited = recheck.prove, []

    def watching(claim):
        cited.extend((premise, premise.proof) for premise in claim.proof.premises)
        return prove(claim)

    monkeypatch.setattr(recheck, "prove", watching)
    assert main(["recheck", str(folder / "mine.cube.json")]) == 0
    [(premise, during)] = cited
    assert premise.id == "mine.square" and during is not None and premise.proof is None
