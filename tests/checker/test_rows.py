from dataclasses import asdict

import pytest

from sterngf import Array
from sterngf.checker.rows import Budget, Rows


@pytest.mark.parametrize(
    ("factor", "options"),
    [
        ("x^-F(i-9) - x^kbonacci(3,i+1)/2^-2 + x^binomial(i-2,3)", {"prefactor": "(1-x^6)/(1-x^2)"}),
        ("1/(1-x^(2^i)) - x^(3*2^i)/(1-x^(2^i))", {"start": 2}),
        ("(1+x^Z(i))^2", {"seq": "Z(1)=Z(2)=1; Z(n+2)=Z(n+1)+Z(n)+n", "start": -4}),
        ("1+x^Z(i)+x^Pell(i-3)", {"seq": "Z(i)=2*Z(i-1); Z(0)=7; Z(1)=2"}),
        ("1+x^F(i)+x^Z(i)", {"seq": ["Z(i)=F(i+2)^2", "F=[[1,2,4],[2,0,0]]"]}),
        ("0.5*x^(0^i)+x^(4^i/2^i)", {}),
    ],
)
def test_it_reads_all_that_is_echoed(factor, options):
    array = Array(factor, **options)
    row = array.row(6)
    assert Rows(asdict(array.problem)).row(6, Budget(1e6)) == {
        k: a for k, a in enumerate(row, row.start) if a
    }
