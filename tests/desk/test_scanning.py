import json
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageDraw, ImageOps

import klausurwerk
from klausurwerk.scanning import examining
from klausurwerk.scanning.examining import Examiner
from klausurwerk.scanning.scan_files import page_image
from klausurwerk.simulation.copier import Spoiling, copied
from klausurwerk.simulation.filling import PER_MM, handwritten, put
from scans import PAGES, SmallExam, as_pdf, build_small, lead_of, scanned_exam, small_exam
from support import fields_of, needs_latex, run, snapshot, write

RNG = np.random.default_rng(1)
WHITE = Image.new("L", (210 * PER_MM, 297 * PER_MM), 255)


@pytest.fixture
def exam(tmp_path):
    return small_exam().copy_to(tmp_path)


def examined(page, tmp_path, how=Spoiling(200)):  # noqa: B008
    exam = small_exam()
    numbers = {each["id"]: [f["id"] for f in fields_of(each) if f["kind"] == "number"] for each in exam.variants}
    return Examiner(exam.folder, numbers).examine(page_image(as_pdf(tmp_path / "one.pdf", (page, how)), 1))


def box_of(id, index=0):
    exam = small_exam()
    return exam.maps[exam.codes[index]].fields[id].rect


def states(report, code):
    return {each["field"]: each["state"] for each in report["boxes"] if each["variant"] == code}


@pytest.mark.parametrize(
    "how",
    [
        Spoiling(150, upside_down=True, skew=2.5, scale=0.9, paper=225, toner=40, noise=5, tones="dithered"),
        Spoiling(200, skew=-3, scale=0.9, stretch=1.008, specks=40, lost_corners=(1,)),
        Spoiling(300, upside_down=True, paper=200, toner=70, noise=8, shift=3 - 2j, lost_corners=(2,)),
        Spoiling(200, skew=1, scale=0.95, lost_corners=(1, 3), tones="black and white"),
        Spoiling(600, skew=0.5, tones="dithered"),
    ],
)
def test_a_spoiled_page_is_placed_and_its_blank_boxes_are_found(how, tmp_path):
    exam, written = small_exam(), {"1a": "-31,85", "1c.1": "1", "1d.2": "-"}
    found = examined(exam.pages(0, written)[1], tmp_path, how)
    assert found[:3] == ("sheet", exam.codes[0], 2) and len(found.boxes) == 9
    assert {id for id, box in found.boxes.items() if not box.blank} == written.keys()
    assert found.boxes["1a"].reading == "-31,85"


def test_faint_pencil_is_ink(tmp_path):
    page = small_exam().pages(0, {})[1]
    put(page, handwritten("1", RNG), complex(box_of("1a").left + 9, box_of("1a").top + 2), grey=175)
    for how in (Spoiling(200, paper=235, noise=4), Spoiling(150, paper=235, tones="dithered")):
        assert not examined(page, tmp_path, how).boxes["1a"].blank


@pytest.mark.parametrize("answer", ["", "12,5"])
def test_ink_beside_a_box_keeps_it_open(answer, tmp_path):
    page = small_exam().pages(0, {"1z.2": answer, "1b.1": answer, "1a": answer})[1]
    put(page, handwritten("13", RNG), complex(box_of("1z.2").left + 5, box_of("1z.2").bottom + 4))
    put(page, handwritten("7", RNG), complex(box_of("1b.1").right + 22, box_of("1b.1").top + 2))
    boxes = examined(page, tmp_path).boxes
    is_settled = {id: boxes[id].blank or boxes[id].agreed for id in ("1z.2", "1b.1", "1a")}
    assert is_settled == {"1z.2": False, "1b.1": False, "1a": True}


def test_a_box_that_is_covered_is_not_blank(tmp_path):
    page = small_exam().pages(0, {"1a": "12"})[1]
    ImageDraw.Draw(page).rectangle([edge * PER_MM for edge in box_of("1a").grown(0.6)], 255)
    assert not examined(page, tmp_path).boxes["1a"].blank


def test_nothing_but_one_plain_number_is_agreed(tmp_path):
    texts = {
        "1a": "12,5",
        "1b.1": "12,5",
        "1b.2": "12",
        "1c.1": "12,5 m",
        "1c.2": "1,2e3",
        "1d.1": "5+7",
        "1d.2": "12,5",
    }
    page = small_exam().pages(0, texts)[1]
    struck, twice = box_of("1b.1"), box_of("1b.2")
    line = [(struck.left + 3, struck.centre.imag), (struck.left + 22, struck.centre.imag - 1)]
    ImageDraw.Draw(page).line([(x * PER_MM, y * PER_MM) for x, y in line], 50, 4)
    put(page, handwritten("13", RNG), complex(twice.left + 23, twice.top + 2))
    boxes = examined(page, tmp_path).boxes
    assert {id: box.reading for id, box in boxes.items() if box.agreed} == {"1a": "12,5", "1d.2": "12,5"}


def test_a_faint_minus_or_a_thin_stroke_is_not_overlooked(tmp_path):
    page = small_exam().pages(0, dict.fromkeys(("1a", "1b.1", "1b.2"), "26,5"))[1]
    for id, start, end in (("1a", 0.8, 3), ("1b.1", 3, 21)):
        box = box_of(id)
        line = [((box.left + x) * PER_MM, box.centre.imag * PER_MM) for x in (start, end)]
        ImageDraw.Draw(page).line(line, 170, 2)
    boxes = examined(page, tmp_path).boxes
    assert [id for id, box in boxes.items() if box.agreed and box.reading == "26,5"] == ["1b.2"]


def test_a_hairline_that_is_too_faint_for_ink_is_not_overlooked(tmp_path):
    page, box = small_exam().pages(0, dict.fromkeys(("1a", "1b.2"), "26,5"))[1], box_of("1a")
    line = Image.new("L", page.size, 255)
    ImageDraw.Draw(line).line([((box.left + x) * PER_MM, box.centre.imag * PER_MM) for x in (3, 21)], 238, 3)
    boxes = examined(ImageChops.darker(page, line), tmp_path).boxes
    assert {id: box.agreed for id, box in boxes.items() if box.reading == "26,5"} == {"1a": False, "1b.2": True}


def test_without_the_reader_there_are_no_proposals(tmp_path, monkeypatch):
    monkeypatch.setattr(examining, "has_reader", lambda: False)
    boxes = examined(small_exam().pages(0, {"1a": "12,5"})[1], tmp_path).boxes
    assert boxes["1a"][1:] == (False, None, False) and boxes["1b.1"].blank


def test_only_a_right_value_is_accepted():
    exam = scanned_exam()
    first, second = (states(exam.report, code) for code in exam.codes[:2])
    assert (second["1a"], second["1b.1"], first["1a"], first["1e"], first["2a"]) == (
        "open",
        "blank",
        "accepted",
        "open",
        "open",
    )
    for box in (each for each in exam.report["boxes"] if each["state"] == "accepted"):
        assert box["reading"] == exam.right(exam.codes.index(box["variant"]))[box["field"]]
    assert (
        next(e["reading"] for e in exam.report["boxes"] if (e["variant"], e["field"]) == (exam.codes[1], "1a"))
        == "7777"
    )


def test_no_owner_is_guessed(tmp_path):
    exam = small_exam()
    own, other = exam.pages(0, {})[1], exam.pages(1, {})[1]
    fed_together = own.copy()
    fed_together.paste(other.crop((0, 2000, 2100, 2970)), (0, 2000))
    shining_through = ImageOps.mirror(own).point(lambda grey: 200 + grey * 55 // 255)
    assert examined(fed_together, tmp_path).kind == "mixed"
    assert examined(shining_through, tmp_path).kind in ("unknown", "blank")
    assert examined(own, tmp_path, Spoiling(lost_corners=(1, 2, 3))).kind == "unknown"


def test_the_command_names_missing_double_and_foreign_pages(exam, tmp_path):
    build_small(tmp_path / "other", title="Andere Testklausur")
    foreign = SmallExam(tmp_path / "other" / "exam")
    assert foreign.codes == exam.codes  # the same seed
    pages, note = exam.pages(0, exam.right(0)), WHITE.copy()
    put(note, handwritten("12,5", RNG), 80 + 100j)
    (scans := tmp_path / "scans" / "deeper").mkdir(parents=True)
    as_pdf(
        scans / "a.pdf",
        pages[1],
        (WHITE, Spoiling(150, paper=230, specks=30, tones="dithered")),
        foreign.pages(0, {})[2],
        note,
    )
    first, second = (copied(page, PER_MM, Spoiling(200, tones="dithered"), RNG) for page in pages[:2])
    first.save(scans / "b.TIF", save_all=True, append_images=[second], compression="group4")
    exam.pages(1, {})[0].reduce(2).rotate(90, expand=True).convert("RGBA").save(scans / "c.png")
    exam.pages(1, {})[1].convert("RGB").save(scans / "d.jpg")
    write(scans / "notes.txt", "no scan")

    done = run("scan", "exam", "scans", "--json", cwd=tmp_path)
    report, (one, two) = json.loads(done.stdout), exam.codes[:2]
    assert done.returncode == 0 and "Traceback" not in done.stderr and "leaked" not in done.stderr
    assert [(file.rpartition("/")[2], *rest) for file, *rest in map(dict.values, report["pages"])] == [
        ("a.pdf", 1, one, 2), ("b.TIF", 1, one, 1), ("b.TIF", 2, one, 2), ("c.png", 1, two, 1), ("d.jpg", 1, two, 2),
    ]  # fmt: skip
    assert [(each["page"], each["kind"]) for each in report["unknown"]] == [(3, "foreign"), (4, "unknown")]
    assert [each["page"] for each in report["blank"]] == [2]
    assert report["missing"] == [{"variant": code, "sheet_page": page} for code in (one, two) for page in (3, 4)]
    assert [(each["file"], each["first"]["file"]) for each in report["double"]] == [("b.TIF", "a.pdf")]
    assert set(states(report, two).values()) == {"blank"}
    said = run("scan", "exam", "scans", cwd=tmp_path).stdout
    assert "a.pdf, page 3: it belongs to another exam" in said and f"page 4 of {two}" in said
    assert "came twice: 1" in said


def test_scanning_again_adds_and_undoes_no_decision(exam, tmp_path):
    pages, code = exam.pages(0, exam.right(0)), exam.codes[0]
    first = as_pdf(tmp_path / "first.pdf", *pages[:2])
    assert len(exam.scan(first)["missing"]) == PAGES - 2
    assert lead_of(exam.folder).post(f"/feld/1a/{code}", {"seen": 0, "text": "4711"}).status_code == 303
    report = exam.scan(as_pdf(tmp_path / "rest.pdf", *pages[2:]), first)
    assert (report["missing"], report["double"], len(report["pages"])) == ([], [], PAGES)
    assert klausurwerk.grade(exam.folder)["students"][0]["fields"]["1a"]["answer"] == "4711"


def test_two_students_on_one_variant_are_left_to_a_person(exam, tmp_path):
    right = exam.right(0)
    first, second = exam.pages(0, {"1a": right["1a"]})[1], exam.pages(0, {"1a": "4711", "1b.1": "5"})[1]
    found = states(exam.scan(as_pdf(tmp_path / "both.pdf", first, second)), exam.codes[0])
    assert (found["1a"], found["1b.1"], found["1b.2"]) == ("open", "open", "blank")


@needs_latex
def test_sheets_that_were_printed_before_a_rebuild_with_the_other_engine(exam, tmp_path):
    stack = as_pdf(tmp_path / "stack.pdf", exam.pages(0, {"1a": "4711"})[1])
    build_small(tmp_path, engine="latex")
    assert SmallExam(exam.folder).maps[exam.codes[0]].fields != exam.maps[exam.codes[0]].fields
    found = states(exam.scan(stack), exam.codes[0])
    assert found.pop("1a") == "open" and set(found.values()) == {"blank"}


def png_that_claims(side):
    def chunk(kind, content):
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    head = struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", head) + chunk(b"IDAT", zlib.compress(b"\0" * 99)) + chunk(b"IEND", b"")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("empty.pdf", b"", "no PDF, TIFF, PNG or JPEG"),
        ("text.png", b"Matrikelnummer;Name", "no PDF, TIFF, PNG or JPEG"),
        ("cut.pdf", b"%PDF-1.7\n1 0 obj\n<<", "damaged"),
        ("large.png", png_that_claims(10_000), "80 megapixels"),
        ("huge.png", png_that_claims(60_000), "80 megapixels"),
        ("absent.pdf", None, "no such file"),
    ],
)
def test_a_bad_file_is_refused_before_anything_is_stored(name, content, cause, exam, tmp_path):
    before = snapshot(exam.folder)
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(klausurwerk.InputError, match=cause) as refusal:
        exam.scan(scanned_exam().folder.parent / "stack.pdf", tmp_path / name)
    assert refusal.value.file == str(tmp_path / name) and snapshot(exam.folder) == before


def test_a_page_that_breaks_off_is_named(exam, tmp_path):
    (tmp_path / "cut.png").write_bytes(png_that_claims(2000))
    done = run("scan", exam.folder, tmp_path / "cut.png")
    assert done.returncode == 2 and "cut.png: page 1 is damaged" in done.stderr and "Traceback" not in done.stderr


def test_a_pdf_that_keeps_the_renderer_busy_is_given_up(exam, tmp_path, monkeypatch):
    monkeypatch.setattr("klausurwerk.budget.SECONDS", 0.5)
    content = zlib.compress(b"0 0 m 595 842 l 0 842 l 595 0 l 200 w B*\n" * 300_000)
    (tmp_path / "busy.pdf").write_bytes(
        b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj 2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R>>endobj\n"
        b"4 0 obj<</Filter/FlateDecode/Length %d>>stream\n%s\nendstream endobj\ntrailer<</Root 1 0 R>>"
        % (len(content), content)
    )
    with pytest.raises(klausurwerk.InputError, match=r"busy.pdf: page 1 takes more than 0.5 s"):
        exam.scan(tmp_path / "busy.pdf")


def test_a_folder_without_boxes_says_so(tmp_path):
    build_small(tmp_path, engine="none")
    with pytest.raises(klausurwerk.InputError, match=r"no boxes\.json"):
        SmallExam(tmp_path / "exam").scan(tmp_path)
