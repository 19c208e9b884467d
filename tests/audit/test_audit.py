from click.testing import CliRunner

import qideal
from qideal.audit import closed_forms, double_kreweras, orbit_sums, tables
from qideal.audit.claim import CORRECTED, FAILED, Claim
from qideal.audit.comparison import Weights, agree, f
from qideal.cli import qideal as command

from support import RESULTS, contents


def test_the_committed_verdicts_are_fresh_and_none_fails(tmp_path):
    assert qideal.reproduce(out=tmp_path)
    assert contents(tmp_path) == contents(RESULTS / "paper")


def wrong_at(power):
    return agree([Weights.of("gessel")], lambda a, x, y, t: (f(a, x, y), f(a, x, y) + t**power))


def test_a_difference_in_the_last_term_is_seen():
    assert "t^30" in wrong_at(30)() and wrong_at(31)() is None


def test_a_correction_must_pass_its_own_test():
    assert Claim("1", "", "", wrong_at(3), "fix", wrong_at(31)).judge().verdict == CORRECTED
    assert Claim("1", "", "", wrong_at(3), "fix", wrong_at(4)).judge().verdict == FAILED


def test_a_failed_claim_fails_the_command(monkeypatch):
    for part in orbit_sums, double_kreweras, closed_forms:
        monkeypatch.setattr(part, "claims", list)
    monkeypatch.setattr(tables, "claims", lambda: [Claim("1", "A false claim", "", wrong_at(2))])
    result = CliRunner().invoke(command, ["reproduce"])
    assert "[FAILED]" in result.stdout and result.exception.exit_status == 1
