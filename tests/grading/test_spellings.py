"""Hard spellings: `wrong` needs a text with one plausible reading, and all else is read rightly or goes to review."""

import json
from math import pi

import pytest

from klausurwerk import check
from support import graded, verdicts, write

DEFLECTION = ("5*q_0*l^4/(384*EI)", "q_0 l EI")
SPELLINGS = {
    ("12.5 kN", ""): {
        "correct": "12,5kN(12500N) | 12,5 [12500 N] | 25/2 (12,5) kN | 12,5 kN (≈ 12500 N) | 12,5 kN bzw. 12500 N"
        " | 12,5 (bzw. 25/2) | B = 25/2 = 12,5 kN (12500 N) | 25/2 / 12,5 | 12,5 kN / 12500 N | 25 / 2 | 2,5 (2 + 3)"
        " | 2,5 (5) | 25 kNm / (2 m) | 20 - 7,5 | 25000/2 = 12500 N | 25/2 → 12,5 | 25/2 -> 12,5 | 25/2 ≙ 12,5"
        " | B_z: 12,5 | 25 : 2 | 2 x 6,25 | 12 1/2 kN | 12\\frac{1}{2} | \\frac{25}{2}\\,\\mathrm{kN}"
        " | 12\\,500\\,\\text{N}"
        " | \\SI{12,5}{kN} | \\(B_z \\approx 12{,}5\\) | 12,5 kN (Zug) | Zugstab 12,5 | +12,5, Zug | 12,5 (kN)"
        " | 25 sin 30 | 25 sin(30) | 25·sin(30°) | 25 cos 60 = 12,5 | 0,5 F = 12,5 kN | 5/8 q0 l = 12,5"
        " | 12,5 (gerundet)"
        " | 1,25e^1 | 1,25 E 1 | 12,5 k N",
        "wrong": "13 kN (13000 N) | 27/2 (13,5) | 2,5 (2 + 4) | 27 / 2 | 25/3 | 13 1/2 | 27:2 | 0,6 F = 15 kN | 14 Zug"
        " | 25 sin(40°) | 2·100 | \\frac{27}{2} | 5√2/2",
        "sign_error": "-12,5 kN (-12500 N) | -12,5 Druck | -12 1/2",
        "review": "12,5 (13) | 13 (12,5) | 13 (14) | 13 kN (14 kN) | 12,5 kN (12,5 N) | 12,5 kN (N) | 12,5 (-12,5)"
        " | 12,5/13,1 | 14,2 / 13 | 13 kN / 14 kN | 12 - 13 | 12–13 kN | 12 kN - 13 kN | 10-15 | 20-21 | 12 bis 13"
        " | 12...13 | +/-12,5 | + -12,5 | --12,5 | 12,5 +- 0,1 | 12,5 ± 0,1 | -12,5 Zug | +12,5 Druck | 12,5 (Nullstab)"
        " | 12,5 Zug Druck | 12,5 kein Druck | 25 sin 40 | 1,25*101 | 1,25 x 101 | 1,25^1 | 1,25·10e1 | 1,25 exp(1)"
        " | 12·5 | √625/4 | 1,25 t | 1250 kg | 12,5 ≈ 13 | B/2 = 6,25 | -B = -12,5 | 12,5 ↑ | 25:02:00 | \\foo{12,5}"
        " | \\frac{25}{2 | 1;1;1;1;1 | ((((12,5 (12,5 (12,5 (12,5 (12,5 (12,5)))))",
    },
    ("-12.5 kN", ""): {
        "correct": "12,5 Druck | 12,5 kN (Druckkraft) | Druck: 12,5 | -12,5 → Druck | -12,5 kN Druck (-12500 N)",
        "sign_error": "12,5 Zug",
        "review": "-12,4 - -12,6 | -12,4-12,6 | ∓12,5",
    },
    ("25/8 kN", ""): {"review": "25/4 sin π/6 | 3,125 kN kN | 3,125 +0,2/-0,2", "correct": "3,125 (10³ N)"},
    ("q_0*l^4/EI", "q_0 l EI"): {"review": "q⁰ l⁴/EI | q° l⁴/EI | q l*4/EI | q l^4 EI-1 | q l^4/EI (0,5)"},
    ("-1", ""): {"review": "12-13", "correct": "1-2"},
    ("4", ""): {"review": "2 (2)", "correct": "2^2 | 2 (1+1)"},
    ("0 kN", ""): {"correct": "0 (Nullstab) | Nullstab | 0 kN, Nullstab | ±0 | null", "review": "0 Zug"},
    ("3.5 kNm", ""): {
        "correct": "3,5 KNM | 3,5 knm | 3,5 kN-m | 3,5\\,\\mathrm{kN}\\cdot\\mathrm{m}",
        "review": "3500 mN",
    },
    ("-80 N/mm^2", ""): {
        "correct": "-80\\,\\mathrm{N/mm}^2 | -80 n/mm2 | -80 N/MM² | -80 (MPa)",
        "review": "-80 MPa (GPa)",
    },
    ("0.0003115", ""): {
        "correct": "0,0003115 [1] | 3,115e^(-4) | 3,115·e^-4 | 311,5\\,\\mu\\mathrm{m/m} | 3,115e-4 (0,3115 ‰)",
        "review": "3,115*10 -4 | 3,115**-4 | 3,115.10-4 | 3,115-4 | 3,2^-4 | 3,2⁻⁴ | 3,2e^-4 | 3,2*10-4 | 3,115·10e-4",
    },
    ("100*exp(-2)", ""): {"correct": "100 e^-2"},
    ("1.747e6 mm^4", ""): {"review": "1,747 106 | 1,747^6 | 1,747⁶ mm⁴ | 1,747·106 mm4", "correct": "1,747 (10^6)"},
    ("1/30000", ""): {"review": "1/3e-4"},
    ("1/3", ""): {"correct": "0,333… | 1 : 3", "review": "0,3... | 01:03"},
    ("22.9547 °", ""): {
        "correct": "22° 57′ 17″ | 22°57'17'' | 22°57,3' | 22,95^{\\circ} | 22,95° (0,4006 rad) | arcsin(0,39)",
        "wrong": "22°17' | 57°22'",
        "sign_error": "-22°57'",
        "review": "tan 2φ = 1,032 | 22,95/112,95 | 90 - arccos(0,39) | 22°97'",
    },
    ("40 K", ""): {"correct": "40° | 40 Grad | 40 °K | 40° C | 40 K (Erwärmung)", "wrong": "50°"},
    ("-40 K", ""): {"correct": "40 K (Abkühlung)", "review": "-40 K (Erwärmung)"},
    ("800 kg", ""): {"correct": "0,8 t | 0,8 Tonnen | 4/5 t", "wrong": "0,9 t"},
    ("4 mm", ""): {"review": "2 t"},
    ("29.7215 rad/s", ""): {
        "correct": "4,73 Hz | 283,8 U/min | 283,8 1/min | 283,8 min-1 | 283,8 rpm | 29,72 1/s"
        " | 29,72 1/s (f = 4,73 Hz)",
        "wrong": "5 Hz",
        "review": "29,72 Hz | 1783 U/min",
    },
    ("29.7215 1/s", ""): {"correct": "29,72 rad/s", "review": "4,73 Hz | 283,8 U/min | 29,72 Hz | 1783 U/min"},
    ("10 Hz", ""): {"correct": "600 U/min | 62,83 rad/s | 10 1/s", "review": "10 rad/s | 62,83 1/s"},
    DEFLECTION: {
        "correct": "5/384 (0,013) q0 l^4/EI | 5 q0 l^4/(384 EI) (≈ 0,013 q0 l^4/EI) | 5/384 q0 l^4/EI / 0,013 q0 l^4/EI"
        " | 5 q0 l^4 / (384 EI) | 5/192 q0 l^3 (l/2)/EI | 5 q_o l^4:(384 EI) | w: 5 q0 l^4/384EI"
        " | \\dfrac{5\\,q_0\\,\\ell^4}{384\\,E I} | w_{\\max} = \\frac{5q_0l^4}{384EI} | q0 l^4/EI (1/48 - 1/128)",
        "wrong": "q0 l^4/(48 EI) (0,0208 q0 l^4/EI) | q0 l^4 / (48 EI) | q0 l^4/EI (1/48 - 1/96) | 5 q0 l^4/(384 E)"
        " | 5/192 q0 l^3 (l/3)/EI",
        "review": "5 q0 I^4/(384 EI) | 7 q0 I^4/(384 EI) | 5 q0 l^4/(384 El) | 5 q0*1^4/(384 EI)"
        " | 0,012-0,014 q0 l^4/EI"
        " | 5/384 q0 l^4/EI (0,02 q0 l^4/EI) | 0,03 q0 l^4/EI (0,02 q0 l^4/EI) | 5 q0 l^4/(384 EI) mm"
        " | +-5 q0 l^4/384EI",
    },
    ("F*l^3/(3*E*I)", "F l E I"): {"review": "F I^3/(3 E I) | F l^3/(3 E l) | F I^3/(3El)", "wrong": "F l^3/(4 E I)"},
    ("E*A*alpha_T*DeltaT", "E A alpha_T DeltaT"): {
        "review": "E A a ΔT",
        "correct": "EA\\,\\alpha_\\mathrm{T}\\Delta T",
    },
    ("-F/2", "F l"): {"correct": "F/2 (Druck) | -F/2 Druck", "sign_error": "F/2 (Zug)", "review": "-F/2 (Zug)"},
    ("25*F/8", "F l"): {"correct": "3 1/8 F"},
    ("3*F/8", "F l"): {"review": "3 1/8 F", "wrong": "3/8 | 3 F - 4 F"},
    ("sqrt(EA/(l*m))", "EA l m"): {
        "correct": "(EA/(l m))^1/2 | \\sqrt{\\frac{EA}{l m}}",
        "review": "√EA/ml | √EA/(m l) | √2EA/(2 m l) | sqrt EA/(m l)",
        "wrong": "√(2EA/(m l))",
    },
    ("q_0*l*x/2 - q_0*x^2/2", "q_0 l x I"): {
        "correct": "q0 x (l - x)/2 (0 ≤ x ≤ l) | q0 x/2 (l-x), x ∈ [0, l] | q0/2 (lx - x²) für x < l"
        " | q0/2 (lx - x²); 0 <= x <= l | q0/2 (lx - x²) 0<x<l | q0 x (l-x)/2 (q0 l x/2 - q0 x²/2)"
        " | \\frac{q_0}{2}(lx - x^2),\\quad 0 \\le x \\le l",
        "wrong": "q0/3 (lx - x²) für 0 < x < l",
        "review": "q0 l²/2 (ξ - ξ²) | q0 l x/2 für x < l; -q0 x²/2 für x > l | 1/2 x q0 x (lx - x²)",
    },
}
CASES = [
    (*target, text, verdict)
    for target, groups in SPELLINGS.items()
    for verdict, texts in groups.items()
    for text in texts.split(" | ")
]


@pytest.mark.parametrize(("expect", "symbols", "answer", "verdict"), CASES)
def test_verdict(expect, symbols, answer, verdict):
    checked = check(answer, expect, symbols=symbols.split())
    assert checked.verdict == verdict, checked.reason


def number(id, label, value, unit, **more):
    return {"id": id, "points": 1, "kind": "number", "label": label, "value": value, "unit": unit} | more


FIELDS = [
    number("1a", "omega", 20 * pi, "s^-1"),
    number("1b", "S_1", 12.5, "kN"),
    number("1c", "F_krit", 280, "kN"),
    number("1d", "x_0", 3.5, "m"),
    number("1e", "phi_1", 30, "°", period=180),
    number("1f", "B_z", 1000, "N", depends_on=["1b"], routes=[{"formula": "S/12.5", "uses": {"S": {"field": "1b"}}}]),
]


@pytest.mark.parametrize(
    ("answers", "verdict"),
    [
        ({"1a": "10 Hz"}, "correct"),
        ({"1a": "600 U/min"}, "correct"),
        ({"1a": "62,83 1/s (10 Hz)"}, "correct"),
        ({"1a": "3770 U/min"}, "review"),
        ({"1a": "11 Hz"}, "wrong"),
        ({"1b": "12,5 Druck"}, "sign_error"),
        ({"1c": "280 kN (Druck)"}, "correct"),
        ({"1f": "1000 Druck"}, "review"),
        ({"1d": "0,7 l = 3,5 m"}, "correct"),
        ({"1d": "0,5 l = 1,75 m"}, "wrong"),
        ({"1d": "2 x_0 = 3,5 m"}, "review"),
        ({"1f": "2 m"}, "review"),
        ({"1e": "30° (210°)"}, "correct"),
        ({"1e": "30° / 120°"}, "review"),
        ({"1b": "15 kN (15000 N)", "1f": "1200 N (1,2 kN)"}, "follow_through"),
        ({"1b": "15", "1f": "1.200"}, "review"),
        ({"1b": "15", "1f": "1.300"}, "wrong"),
    ],
    ids=str,
)
def test_the_box_and_the_givens_settle_what_is_meant(tmp_path, answers, verdict):
    problem = {"template": "test", "layout": "fixed", "title": "Test", "givens": {"l": "5", "m": "1"}, "fields": FIELDS}
    key = {"format": 1, "title": "Test", "variants": [{"id": "TEST", "problems": [problem]}]}
    write(tmp_path / "exam" / "key.json", json.dumps(key))
    (student,) = graded(tmp_path, [{"variant": "TEST"} | answers])
    assert verdicts(student)[list(answers)[-1]] == verdict
