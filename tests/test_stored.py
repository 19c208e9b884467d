"""Files that a release stored must open in every later release. Those in stored/ are frozen."""

import pickle
import shutil
from pathlib import Path

import pytest
import sympy

import qideal

from support import ROOT

FORMAT_1 = Path(__file__).parent / "stored" / "format-1"


@pytest.mark.parametrize(("name", "families"), [("direct", ["0"]), ("torsion", ["5a", "5b", "5c"])])
def test_tables_open_and_verify(name, families):
    path = FORMAT_1 / f"{name}.json"
    assert [family.name for family in qideal.load_families(path)] == families
    assert qideal.verify(path)


def test_checkpoints_are_resumed_from(tmp_path):
    shutil.copytree(FORMAT_1 / "checkpoints", tmp_path / "checkpoints")
    first = {}

    def note(stage, done, total):
        first.setdefault(stage, done)

    assert len(qideal.find_families(5, out=tmp_path, progress=note).families) == 3
    assert qideal.take_census(1, out=tmp_path, progress=note).finite == 23
    assert first["solving supports"] == first["taking the census"] == 1


def unpickled(name, release="0b23ace"):
    return pickle.loads((FORMAT_1.parent / f"pickles-{release}" / f"{name}.pickle").read_bytes())


def test_pickled_ideals_load():
    assert unpickled("ideal").equations == ("x^2 - 1/2*y", "x*y")
    prime = unpickled("prime")  # this one carries its Gröbner basis
    assert (prime.equations, prime.dimension(), prime.degree()) == (("2*x - y",), 2, 1)
    assert prime == qideal.Ideal("x - y/2")
    with_symbols = unpickled("symbols")
    assert (with_symbols.characteristic, with_symbols.variables) == (7, (sympy.Symbol("p", positive=True),))
    assert unpickled("primary").prime == qideal.Ideal("x")


def test_pickled_models_and_results_load():
    assert unpickled("model") == qideal.Model("W, S, NE=2/3")
    assert unpickled("symbolic-model") == qideal.Model(N=sympy.Symbol("a"), S=1, E=1, W=1)
    assert unpickled("classification").to_json()["families"] == ["1a", "2a", "3a"]
    assert unpickled("table") == qideal.find_families(2)


def test_a_stored_certificate_is_verified():
    assert qideal.verify(ROOT / "tests" / "stored" / "certificate-1.json")


def second(name):
    return unpickled(name, "93d6fe5")


def test_the_second_releases_ideals_load():
    x = sympy.Symbol("x")
    assert second("ideal") == qideal.Ideal("x^2 - y/2, x*y")
    assert second("parameters") == qideal.Ideal("a*x^2 - 1, y - x", parameters="a")
    assert second("extension").generators[0] == x**2 - sympy.sqrt(2)
    assert [str(component.prime) for component in second("primary")] == ["(x)", "(x, y)"]
    assert [component.conjugates for component in second("absolute")] == [2]
    assert second("error").dimensions == [1, 1]


def test_the_second_releases_solutions_still_give_exact_values():
    x = sympy.Symbol("x")
    roots = [sympy.CRootOf(x**3 - x - 1, k) for k in range(3)]
    assert {point["x"] for point in second("solutions")} == {*roots, sympy.sqrt(2), -sympy.sqrt(2)}
    assert second("solutions").to_json()["certainty"] == "exact"
    assert [point["y"] for point in second("finite-solutions")] == [3, 4]


def test_the_second_releases_results_on_walks_load():
    assert second("model") == qideal.Model("W, S, NE=2/3")
    assert second("classification").to_json()["families"] == ["1a", "2a", "3a"]
    assert second("decoupling").decouples and second("symbolic-classification").to_json()["interesting"]
    assert second("table") == qideal.find_families(2)
    assert (second("census").finite, second("guesses").nature) == (23, "D-finite")
    assert second("proof").degrees == qideal.prove("kreweras").degrees and second("verification")


def test_the_stored_table_of_decoupling_opens():
    names = {family.name for family in qideal.load_families(FORMAT_1 / "decoupled")}
    assert names >= {"d1", "d2", "d3", "d4"}
