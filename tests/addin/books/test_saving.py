"""A write leaves the old file or the new one, whole, and never takes a file in use."""

import errno
import os
import stat
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

from cutplan_addin.books import saving
from cutplan_addin.books.saving import Saved, SaveError, save

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX modes and signals")
NEW = b"new" * 100_000

# Kills a child before the n-th call into the system that `save` makes, for every n.
KILLED = """
import os, signal, sys
from pathlib import Path
from cutplan_addin.books.saving import save

path, left = Path(sys.argv[1]), 0

def count(frame, event, function):
    global left
    if event == "c_call" and (function.__module__ in ("posix", "io", "_io", None)):
        if function.__module__ or function.__name__ in ("write", "flush", "__exit__"):
            left -= function.__name__ != "fspath"
            if left < 0:
                os.kill(os.getpid(), signal.SIGKILL)

while True:
    path.write_bytes(b"old")
    if os.fork() == 0:
        sys.setprofile(count)
        save(path, b"new" * 100_000, original=b"old")
        sys.setprofile(None)
        os._exit(0)
    status = os.wait()[1]
    print({b"old": "old", b"new" * 100_000: "new"}.get(path.read_bytes(), "torn"))
    if not os.WIFSIGNALED(status):
        sys.exit(os.WEXITSTATUS(status))
    for draft in path.parent.glob(".cutplan-*"):
        draft.unlink()
    left += 1
"""

FULL = """
import resource, sys
from pathlib import Path
from cutplan_addin.books.saving import SaveError, save

for room in (299_999, 150_000, 4096, 1, 0):
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    try:
        save(Path(sys.argv[1]), b"new" * 100_000)
    except SaveError as error:
        print(error)
"""


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "week 1.5.xlsx"
    path.write_bytes(b"old")
    return path


def run(script, path):
    command = [sys.executable, "-c", script, path]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


def assert_beside(book, saved, cause, number=1):
    assert saved.path == book.resolve().with_name(f"week 1.5 (cutplan {number}).xlsx")
    assert (book.read_bytes(), saved.path.read_bytes()) == (b"old", NEW)
    assert cause in str(saved.note)
    assert saved.path.name in str(saved.note)
    assert list(book.parent.glob("*.tmp")) == []


def test_a_file_is_replaced_and_nothing_is_left_beside_it(book):
    assert save(book, NEW, original=b"old") == Saved(book)
    assert book.read_bytes() == NEW
    assert list(book.parent.iterdir()) == [book]


@posix
def test_links_and_permissions_are_kept(book):
    book.chmod(0o640)
    link = book.with_name("link.xlsx")
    link.symlink_to(book)
    save(link, NEW)
    assert link.is_symlink()
    assert (book.read_bytes(), stat.S_IMODE(book.stat().st_mode)) == (NEW, 0o640)


@pytest.mark.parametrize(("lock", "program"), [("~${}", "Excel"), (".~lock.{}#", "LibreOffice")])
def test_an_open_file_is_left_alone(book, lock, program):
    book.with_name(lock.format(book.name)).touch()
    assert_beside(book, save(book, NEW), f"open in {program}")


def test_a_read_only_file_is_left_alone_and_so_is_an_earlier_file_beside_it(book):
    book.chmod(0o444)
    first = save(book, NEW)
    assert_beside(book, first, "read-only")
    assert first.path.stat().st_mode & stat.S_IWUSR
    first.path.write_bytes(b"the user's edits")
    assert_beside(book, save(book, NEW), "read-only", number=2)
    assert first.path.read_bytes() == b"the user's edits"


def test_a_file_that_changed_since_it_was_read_is_left_alone(book):
    assert_beside(book, save(book, NEW, original=b"older"), "was changed")


@pytest.mark.parametrize("refusals", [2, 3])
def test_a_sharing_violation_is_waited_out_briefly(book, monkeypatch, refusals):
    replace, tries = Path.replace, count(1)

    def held(draft, target):
        if target.name == book.name and next(tries) <= refusals:
            raise PermissionError(errno.EACCES, "used by another process")
        return replace(draft, target)

    monkeypatch.setattr(saving, "_PAUSES", (0, 0))
    monkeypatch.setattr(Path, "replace", held)
    saved = save(book, NEW)
    if refusals == 2:
        assert (saved, book.read_bytes()) == (Saved(book), NEW)
    else:
        assert_beside(book, saved, "open in another program")


def test_a_path_that_cannot_hold_a_file_is_refused(tmp_path):
    with pytest.raises(SaveError, match="folder does not exist"):
        save(tmp_path / "absent" / "week.xlsx", NEW)
    with pytest.raises(SaveError, match="is not a file"):
        save(tmp_path, NEW)


def test_only_old_drafts_are_swept(book):
    old, recent = (book.with_name(f".cutplan-{digit * 12}.tmp") for digit in "ab")
    old.touch()
    recent.touch()
    os.utime(old, (0, 0))
    save(book, NEW)
    assert set(book.parent.iterdir()) == {book, recent}


@posix
def test_a_kill_at_any_step_leaves_the_old_file_or_the_new(book):
    states = run(KILLED, book)
    assert states == ["old"] * states.count("old") + ["new"] * states.count("new")
    assert states.count("old") > 10
    assert states.count("new") > 1


@posix
def test_a_full_disk_leaves_the_old_file_and_says_so(book):
    assert ["the disk is full" in message for message in run(FULL, book)] == [True] * 5
    assert book.read_bytes() == b"old"
    assert list(book.parent.iterdir()) == [book]


def test_a_downloaded_file_keeps_its_mark(tmp_path, monkeypatch):
    monkeypatch.setattr(saving, "_HAS_STREAMS", True)  # elsewhere a stream is a file of its own
    path, mark = tmp_path / "week.xlsm", b"[ZoneTransfer]\r\nZoneId=3\r\n"
    path.write_bytes(b"old")
    saving.download_mark(path).write_bytes(mark)
    marks, replace = [], saving._replace

    def noting(draft, real):
        marks.append(saving.download_mark(draft).read_bytes())
        return replace(draft, real)

    monkeypatch.setattr(saving, "_replace", noting)
    save(path, NEW)
    assert (marks, path.read_bytes()) == ([mark], NEW)
