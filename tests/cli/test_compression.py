"""What a format's own tool unpacks is read."""
import bz2
import gzip
import lzma
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest
from conftest import Tutti

Pack = Callable[[bytes], bytes]
FORMULA = b"p cnf 2 2\n1 2 0\n-1 0\n"
ANSWER = b"s SATISFIABLE\nv -1 2 0\n"


def zstd(data: bytes) -> bytes:
    return subprocess.run(["zstd", "-q"], input=data, capture_output=True, check=True).stdout


def old_lzma(data: bytes, **properties: int) -> bytes:
    return lzma.compress(data, lzma.FORMAT_ALONE, filters=[{"id": lzma.FILTER_LZMA1, **properties}])


def outcome(tutti: Tutti, data: bytes, *options: str) -> tuple[int, bytes, str]:
    run = tutti("-q", "-j1", *options, stdin=data)
    return run.returncode, run.stdout, run.stderr.decode()


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, old_lzma, bz2.compress, zstd])
def test_compression_is_told_by_content(tutti: Tutti, tmp_path: Path, pack: Pack) -> None:
    first, second = pack(FORMULA[:12]), pack(FORMULA[12:])
    (tmp_path / "plain.cnf").write_bytes(first + second)
    assert tutti("-q", tmp_path / "plain.cnf").stdout == ANSWER
    assert outcome(tutti, first + bytes(4) + second + bytes(512)) == (10, ANSWER, "")
    for cut in (first + second[:-3], first + second[:1]):
        code, answer, complaint = outcome(tutti, cut)
        assert (code, answer) == (1, b"") and "data is truncated" in complaint


def test_streams_of_different_formats_may_follow_one_another(tutti: Tutti) -> None:
    packed = gzip.compress(FORMULA[:5]) + zstd(FORMULA[5:12]) + lzma.compress(FORMULA[12:])
    assert outcome(tutti, packed) == (10, ANSWER, "")


def test_a_signature_may_straddle_two_reads(tutti: Tutti, tmp_path: Path) -> None:
    first = lzma.compress(FORMULA[:12])
    for start in range(65536 - 6, 65536 + 20):
        (tmp_path / "packed").write_bytes(first.ljust(start, b"\0") + lzma.compress(FORMULA[12:]))
        assert tutti("-q", "-j1", tmp_path / "packed").stdout == ANSWER


@pytest.mark.parametrize("tail", [b"\n", b"1 0\n", b"garbage\n" * 20000], ids=len)
@pytest.mark.parametrize("name, pack", [("gzip", gzip.compress), ("bzip2", bz2.compress)])
def test_text_after_gzip_or_bzip2_is_ignored_with_a_warning(
        tutti: Tutti, name: str, pack: Pack, tail: bytes) -> None:
    packed = pack(FORMULA)
    problem = f"what follows the {name} data at offset {len(packed)} is not compressed"
    warning = f"<stdin>: warning: {problem}; ignoring it\n"
    assert outcome(tutti, packed + tail) == (10, ANSWER, warning)
    assert outcome(tutti, packed + tail, "--strict") == (1, b"", f"<stdin>: {problem}\n")


@pytest.mark.parametrize("name, pack", [("xz", lzma.compress), ("lzma", old_lzma), ("zstd", zstd)])
def test_text_after_the_other_formats_is_refused(tutti: Tutti, name: str, pack: Pack) -> None:
    packed = pack(FORMULA)
    problem = f"what follows the {name} data at offset {len(packed)} is not compressed"
    assert outcome(tutti, packed + b"1 0\n") == (1, b"", f"<stdin>: {problem}\n")


def test_a_wrong_checksum_is_damage(tutti: Tutti) -> None:
    packed = bytearray(gzip.compress(FORMULA))
    packed[-6] ^= 1
    assert outcome(tutti, bytes(packed)) == (1, b"", "<stdin>: the gzip data is damaged\n")


@pytest.mark.parametrize("number", range(16))
def test_skippable_zstd_frames_may_stand_anywhere(tutti: Tutti, number: int) -> None:
    frame = (0x184D2A50 + number).to_bytes(4, "little") + number.to_bytes(4, "little")
    frame += b"x" * number
    packed = frame + zstd(FORMULA[:12]) + frame + zstd(FORMULA[12:]) + frame
    assert outcome(tutti, packed) == (10, ANSWER, "")


@pytest.mark.parametrize("pb", range(5))
def test_lzma_may_have_any_properties_dictionary_and_size(tutti: Tutti, pb: int) -> None:
    for lc in range(5):
        for lp in range(5 - lc):
            packed = old_lzma(FORMULA, lc=lc, lp=lp, pb=pb, dict_size=4096 << lc)
            assert outcome(tutti, packed) == (10, ANSWER, "")
    sizes = (12345).to_bytes(4, "little") + len(FORMULA).to_bytes(8, "little")
    assert outcome(tutti, packed[:1] + sizes + packed[13:]) == (10, ANSWER, "")


@pytest.mark.parametrize("encoding", ["utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"])
def test_wide_text_is_not_taken_for_lzma(tutti: Tutti, encoding: str) -> None:
    for start in ("\ufeff", "\ufeffc \u4e00\u4e00\n"):
        assert outcome(tutti, (start + FORMULA.decode()).encode(encoding)) == (10, ANSWER, "")


@pytest.mark.parametrize("name, start", [
    ("zip", b"PK\3\4"), ("7z", b"7z\xbc\xaf"), ("compress", b"\x1f\x9d"), ("lzip", b"LZIP"),
    ("lz4", b"\x04\x22\x4d\x18")])
def test_a_format_that_cannot_be_unpacked_is_named(tutti: Tutti, name: str, start: bytes) -> None:
    code, _, complaint = outcome(tutti, start + b"rest")
    assert code == 1 and complaint.startswith(f"<stdin>: this is packed with {name}")
