"""Reading and judging one answer."""

import csv
import json
import random
from fractions import Fraction

import pytest

from klausurwerk import InputError, check
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.plain import plain
from support import DATA, run


def reference(name):
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return [(row["expect"], row["symbols"], row["answer"], row["verdict"]) for row in csv.DictReader(file)]


REFERENCE = reference("answers.csv") + reference("answers-hard.csv")  # a|b allows either verdict

DEFLECTION, LINE = ("q_0*l^4/(8*EI)", "q_0 l EI"), ("q_0*x^4/24 - 11*q_0*l*x^3/48 + 3*q_0*l^2*x^2/16", "q_0 l x")
SPELLINGS = {
    ("12.5 kN", ""): {
        "correct": "+12,5 | 12,5 KN | 12.5kn | 12,50 [kN] | 0,0125 MN | 12 500 N | 12'500 N"
        " | 12.500,0 N | 12,500.0 N | 1,25E+01"
        " | 1,25×10⁴ N | 1,25 x 10^4 N | 125*10**-1 | 12½ | 25/2 kN | (25/2)"
        " | B_z = 25/2 = 12,5 kN | B≈12,5 | =25/2 | ca. 12,5"
        " | ~12,5 | '12,5 | 12,5 kN. | １２,５ | 12 kN + 500 N | √156,25 | S₃ = 12,5"
        " | A_z = 3/8 q0 l = 12,5 kN | 12,5\u00a0kN"
        " | N(x=l) = 12,5 | 12,5 Kilonewton",
        "wrong": "0 | 12,6251 | 12,3749 | 12,5 kNm | 12,5 % | 1.250",
        "sign_error": "–12,5 | − 12,5 kN | (-12,5) | -12500 N",
        "blank": "— | – | --- | / | \u00a0",
        "review": "±12,5 | 12,5; 13 | ? | 12,5,3 | 12..5 | 12,5 = 13,9"
        " | 2B = 25 | -B = 12,5 | <12,5 | 12. Mai"
        " | 12.05.2026 | Dez 50 | 12 kN + 500 | nan | inf | 1e999 | sqrt(-1) | #NAME? | 12.500 N"
        " | B = 13 oder B = 12,5 | 12,5 =",
    },
    ("-80 N/mm^2", ""): {
        "correct": "-80 MPa | -8 kN/cm² | -80 N/mm2 | -80 N mm^-2 | -0,08 GPa | -80 N/qmm"
        " | σ = −80 | -8e7 Pa | -80 MN/m²"
    },
    ("3.5 kNm", ""): {
        "correct": "3,5 kN m | 3,5 kN*m | 3,5 kN.m | 350 kNcm | 3,5e6 Nmm | 3,5 KNm",
        "wrong": "3,5 kN/m | 3,5 Nm",
    },
    ("0.00036", ""): {"correct": "0,36 ‰ | 0,036 % | 3,6·10⁻⁴ | 360 µm/m | 0,36 mm/m | 3,6*10^(-4)", "wrong": "0,36"},
    ("0.0001312", ""): {
        "correct": "1,312.10^-4 | 1,312 10^-4 | 1,312 e-4 | 0,000 131 2 | 1,312e-4 [-]",
        "review": "1,312*10-4 | EI w = 0,4",
    },
    ("46.14 mm", ""): {
        "correct": "Ø 46,14 | ⌀46,14 mm | d = ø 46,1 | Ø = 46,14 | ≥ 46,14 | d ≥ 46,14 mm"
        " | d >= 46,14 | Ø ≥ 46,14 | mind. 46,14",
        "wrong": "Ø 50 | d ≥ 50",
        "review": "46 ≤ d ≤ 46,14 | 46 ≤ 46,14 | Ø | ≥",
    },
    ("-12.5 kN", ""): {"correct": "-12,5 kN (Druck)", "review": "-12,5 kN (Zug)"},
    ("11*q_0*l^4/(60*EI)", "q_0 l EI"): {"correct": "11 qo l^4/(60 EI_y)", "review": "11/60 · q0l⁴/E·I"},
    ("30 °", ""): {
        "correct": "30 | 30° | 30 Grad | π/6 | pi/6 rad | 0,5236 rad | 523,6 mrad | arctan(1/√3)",
        "wrong": "0,5236",
    },
    ("0.01 rad", ""): {"correct": "0,573° | 10 mrad | 0,01", "wrong": "0,573"},
    ("1.2e-5 1/K", ""): {"correct": "1,2e-5 | 12·10⁻⁶ 1/K | 1,2e-5 K⁻¹ | 1,2e-5/K"},
    DEFLECTION: {
        "correct": "q0 l^4/8EI | q₀l⁴/(8EI) | ql^4/8EI | 1/8 q0 l^4/EI | 0,125 q0 l⁴/(E I)"
        " | q0*l**4/(8*E*I) | w = q_{0} l^4/(8 EI)"
        " | 1/8EI q0 l^4 | Q0 L^4/(8 EI) | q0·l²·l²/(8·EI) | ⅛ q0 l^4/EI | 1,01 q0 l^4/(8EI)",
        "wrong": "q0 l^4/(6EI) | q0 l^4/8 | 0 | 0,125 | 1,0101 q0 l^4/(8EI)",
        "review": "q0*l^4/8*EI | F l^3/(8EI) | q0 l^4/(8EI | l^l^l^l^9^9^9 | q0/(l-l)",
    },
    LINE: {
        "correct": "q0/48 (2x^4 - 11 l x^3 + 9 l^2 x^2)"
        " | 0,0417 q0 x⁴ − 0,229 q0 l x³ + 0,1875 q0 l² x² | w(x) = q0 x²(2x−9l)(x−l)/48",
        "wrong": "q0 x^4/25 - 11/48 q0 l x^3 + 3/16 q0 l^2 x^2"
        " | q0 x^4/24 - 12/48 q0 l x^3 + 3/16 q0 l^2 x^2 | q0 x^4/24 - 11/48 q0 l x^3",
    },
    ("(sqrt(61) - 5)*F/(2*b*t)", "F b t"): {"correct": "1,405 F/(b t) | 1,405F/bt", "wrong": "1,43 F/(b t)"},
    ("E*A*alpha_T*DeltaT_0/4", "E A alpha_T DeltaT_0"): {
        "correct": "EAαΔT/4 | E A α Δ T_0/4 | EA·α_T·ΔT₀/4 | 0,25 E A alphaT dT0"
    },
}
CASES = [
    (*target, text, verdict)
    for target, groups in SPELLINGS.items()
    for verdict, texts in groups.items()
    for text in texts.split(" | ")
]


@pytest.mark.parametrize(("expect", "symbols", "answer", "verdict"), REFERENCE + CASES)
def test_verdict(expect, symbols, answer, verdict):
    checked = check(answer, expect, symbols=symbols.split())
    assert checked.verdict in verdict.split("|"), checked.reason


@pytest.mark.parametrize(
    ("answer", "expect", "reason"),
    [
        ("125", "12.5 kN", "10^1"),
        ("12,5 N", "12.5 kN", "10^-3"),
        ("12,5 m", "12.5 kN", "dimension"),
        ("q l^3", "q*l^4", "l^-1"),
    ],
)
def test_the_reason_explains_the_mistake(answer, expect, reason):
    assert reason in check(answer, expect).reason


def test_bounds_are_exact():
    rng = random.Random(1)
    for _ in range(200):
        value, rtol = Fraction(1 + int(rng.random() * 9999), 1000), ("0.01", "0.03", "0.007")[int(rng.random() * 3)]
        for side in (1, -1):
            bound = value * (1 + side * Fraction(rtol))
            texts = (
                plain(decimal(bound + beyond, 30)) + "0000" * (beyond == 0 and bound.denominator > 1)
                for beyond in (0, Fraction(side, 10**20))
            )
            assert [check(text, f"{value} kN", rtol=float(rtol)).verdict for text in texts] == ["correct", "wrong"]


def test_arbitrary_text_never_raises():
    rng = random.Random(2)
    pieces = [
        *"0123456789.,+-*/^()=|'eExπ√²°% \n\0٣½⁻",
        "kN",
        "mm",
        "q0",
        "l",
        "EI",
        "sqrt",
        "tan",
        "1e300",
        "1e-300",
        "\ud800",
        "10^299",
    ]
    for _ in range(3000):
        text = "".join(pieces[int(rng.random() * len(pieces))] for _ in range(1 + int(rng.random() * 9)))
        for expect, symbols in (("12.5 kN", ""), ("30 °", ""), DEFLECTION):
            assert check(text, expect, symbols=symbols.split()).verdict in (
                "correct",
                "sign_error",
                "wrong",
                "blank",
                "review",
            )


@pytest.mark.parametrize(
    "text",
    [
        "9" * 5000,
        "(" * 900 + "1" + ")" * 900,
        "2^" * 500 + "2",
        "10^10^10",
        "1/" * 900 + "1",
        "√" * 900 + "2",
        "(10^300)^300",
    ],
)
def test_limits_give_a_refusal(text):
    assert {check(text, "1").verdict, check(text, DEFLECTION[0]).verdict} == {"review"}


def test_text_is_not_run(tmp_path):
    assert check(f"open({str(tmp_path / 'ran')!r}, 'w')", "1").verdict == "review"
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(("expect", "rtol"), [("", 0.01), ("1/0", 0.01), ("1", -0.1), ("1", float("nan"))])
def test_a_bad_expectation_is_the_callers_fault(expect, rtol):
    with pytest.raises(InputError):
        check("1", expect, rtol=rtol)


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [("-3,5", "correct"), ("-", "blank"), ("--", "blank"), ("-h", "review"), ("3,5", "sign_error")],
)
def test_a_negative_answer_is_no_option(answer, verdict):
    result = run("check", answer, "--expect", "-3.5 kNm", "--json")
    assert (result.returncode, json.loads(result.stdout)["verdict"]) == (0, verdict)


def test_fractions_piled_up_in_brackets_go_to_review():
    assert check("(" * 20 + "1" + ("/1" * 29 + ")") * 20, "1").verdict == "review"
