# SPDX-License-Identifier: GPL-3.0-or-later
"""Senders and receivers, joined by lists of frames instead of a radio."""
import contextlib
import hashlib
import io
import os
import random
import struct
import tempfile
import zlib
from pathlib import Path
from unittest import mock

import numpy as np

from .. import core
from ..qa.support import TestCase
from .description import Description
from .outputs import FileOutput, Folder, FolderOutput
from .receiver import Receiver
from .sender import Sender, Sending
from .stream import StreamOutput

SIZE = 64


class Air(list):
    """Stands for a node, and keeps what Receiver.add takes."""

    def __init__(self, session, frame_bytes):
        self.session, self.frame_bytes, self.sequence = session, frame_bytes, 0

    def send(self, data):
        for at in range(0, len(data), self.frame_bytes):
            self.append((self.session, self.sequence, 0, data[at:at + self.frame_bytes], False))
            self.sequence += 1

    def send_extra(self, extra, sequence, data):
        self.append((self.session, sequence, extra, data.ljust(self.frame_bytes, b"\0"), False))

    def backlog(self):
        return 0

    def end_transfer(self):
        self += [(self.session, self.sequence, 0, b"", True)] * 6


def sent(data, session=1, name=b"photo.jpg", size=SIZE, **sending):
    air = Air(session, size)
    with tempfile.TemporaryFile(buffering=0) as file:
        file.write(data)
        file.seek(0)
        Sender(file.fileno(), name, air, size, session, Sending(**sending)).top_up()
    return air


def piped(pieces, session=1):
    """The pipe pauses between the pieces."""
    air, (reading, writing) = Air(session, SIZE), os.pipe()
    sender = Sender(reading, b"", air, SIZE, session, Sending())
    with mock.patch(f"{Sender.__module__}._PAUSE_SECONDS", -1):
        for index, piece in enumerate(pieces):
            if index:
                sender.top_up()
            os.write(writing, piece)
        os.close(writing)
        sender.top_up()
    os.close(reading)
    return air


def data_of(size, seed=0):
    return random.Random(seed).randbytes(size)


def losing(frames, share, seed=0):
    draw = random.Random(seed)
    return [frame for frame in frames if draw.random() >= share]


def without(frames, *lost):
    """All repair frames go too."""
    return [f for f in frames if f[2] < core.EXTRA_REPAIR and (f[2] or f[4] or f[1] not in lost)]


def hear(output, frames, size=SIZE, closes=True):
    receiver = Receiver(output, size)
    for index, frame in enumerate(frames):
        receiver.add(*frame)
        if index % 16 == 0:
            receiver.advance()
    receiver.advance()
    if closes:
        receiver.close()
    return receiver


class InFolder(TestCase):
    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(contextlib.redirect_stderr(io.StringIO()))
        stack.enter_context(mock.patch("os.fsync"))
        self.out = self.folder / "out"
        self.out.write_bytes(b"kept")

    def into_file(self, frames, **options):
        return hear(FileOutput(self.out), frames, **options)

    def into_pipe(self, frames, **options):
        with tempfile.TemporaryFile() as file:
            receiver = hear(StreamOutput(file.fileno()), frames, **options)
            return receiver, os.pread(file.fileno(), 1 << 24, 0)

    def assert_arrives(self, frames, data, **options):
        receiver = self.into_file(frames, **options)
        report = receiver.report()
        self.assertEqual((receiver.problem(), report["verified"], report["sha256"]),
                         (None, True, hashlib.sha256(data).hexdigest()))
        self.assertTrue(self.out.read_bytes() == data)
        self.assertEqual(list(self.folder.iterdir()), [self.out])
        self.out.write_bytes(b"kept")
        return report

    def assert_fails(self, frames, cause, **options):
        receiver = self.into_file(frames, **options)
        self.assertIn(cause, receiver.problem())
        self.assertEqual((self.out.read_bytes(), receiver.report()["verified"]), (b"kept", False))
        return receiver.report()


class Format(TestCase):
    def test_frames_are_as_the_manual_says(self):
        def times(a, b):
            product = 0
            for bit in range(8):
                product ^= a * (b >> bit & 1)
                a = a << 1 ^ 0x11D * (a >> 7)
            return product

        def coefficient(x):
            x = (x + 0x9E3779B97F4A7C15) % 2 ** 64
            x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % 2 ** 64
            x = (x ^ x >> 27) * 0x94D049BB133111EB % 2 ** 64
            return 1 + (x ^ x >> 31) % 255

        data = data_of(301 * SIZE - 5)
        frames = sent(data, session=77, name=b"a")
        head = struct.pack("<BBBIIQ", 1, 0, 1, 0, 0, len(data))
        head += hashlib.sha256(data).digest() + b"a"
        self.assertEqual(frames[0][:4], (77, 0, 0x8000, (head + struct.pack(
            "<I", zlib.crc32(head))).ljust(SIZE, b"\0")))
        members = np.frombuffer(data + bytes(5), np.uint8).reshape(-1, SIZE)[1::2].astype(int)
        expected = np.bitwise_xor.reduce([times(frame, coefficient(77 << 24 | 29 << 8 | j))
                                          for j, frame in enumerate(members)])
        self.assertIn((77, 1, 0xC000 + 29, bytes(expected.tolist()), False), frames)
        self.assertEqual(sum(frame[2] >= 0xC000 for frame in frames), 2 * 31)


class Files(InFolder):
    def test_scattered_loss_a_late_start_a_fade_and_an_unheard_end_are_mended(self):
        data = data_of(1954 * SIZE - 9)
        frames = sent(data)
        cut = len(frames) // 20
        for heard in (losing(frames, 0.1), frames[cut:], frames[:-cut],
                      frames[:900] + frames[1200:]):
            report = self.assert_arrives(heard, data)
            self.assertEqual((report["frames_delivered"], report["frames_repaired"]),
                             (1954, 1954 - sum(not (f[2] or f[4]) for f in heard)))

    def test_a_file_of_several_stripes_and_the_shortest_frames(self):
        data = data_of(16 * 17000)
        self.assert_arrives(losing(sent(data, size=16), 0.03), data, size=16)

    def test_what_arrived_lies_at_its_offsets_and_a_second_pass_fills_the_holes(self):
        data = data_of(500 * SIZE + 1)
        for second, size in ((sent(data, 2), SIZE), (piped([data], 2), SIZE),
                             (sent(data, 2, size=100), 100)):
            report = self.assert_fails(without(sent(data), *range(225)), "missing frames: 0-224;")
            self.assertEqual(Path(report["partial"]).read_bytes(),
                             bytes(225 * SIZE) + data[225 * SIZE:])
            self.assert_arrives(without(second, *range(276 * SIZE // size, 501)), data, size=size)

    def test_repeat_mends_loss_that_falls_anywhere(self):
        data = data_of(600 * SIZE)
        self.assert_arrives(losing(sent(data, repeat=2), 0.45), data)

    def test_a_process_that_never_closed_leaves_what_the_next_can_use(self):
        data = data_of(100 * SIZE)
        output = FileOutput(self.out)
        hear(output, sent(data)[:60], closes=False)
        self.addCleanup(output.partials[0].close)
        self.assertEqual(self.out.read_bytes(), b"kept")
        self.assert_arrives(without(sent(data, 2), *range(50)), data)

    def test_a_damaged_partial_file_or_log_costs_a_pass_at_most(self):
        data, draw = data_of(40 * SIZE), random.Random(1)
        first, second = losing(sent(data), 0.4), sent(data, 2)
        for trial in range(60):
            partial = self.assert_fails(first, "missing frames")["partial"]
            path = Path(partial + ".log" * (trial % 4 > 0))
            content = bytearray(path.read_bytes())
            for _ in range(draw.randrange(6)):
                content[draw.randrange(min(len(content), 300))] = draw.choice([0, 1, 64, 192, 255])
            path.write_bytes(content[:draw.randrange(2 * len(content))])
            self.assert_arrives(second, data)

    def test_a_wrong_copy_is_not_saved(self):
        frames = sent(data_of(10 * SIZE))
        frames[5] = (*frames[5][:3], bytes(SIZE), False)
        self.assertIsNone(self.assert_fails(frames, "SHA-256")["partial"])

    def test_leftovers_harm_neither_the_file_nor_the_next_transfer(self):
        data = data_of(30 * SIZE)
        for old in (sent(b"", 9), sent(b"tiny", 9), sent(data_of(999, 1), 9), sent(b"tiny", 1)):
            self.assert_fails(old[-3:], "")
            self.assert_arrives(old[-12:][3:] + sent(data), data)
            self.assert_fails(old[-12:][3:] + without(sent(data), 3), "missing frames: 3;")
            self.assert_arrives(sent(data), data)

    def test_an_abandoned_transfer_gives_way_and_a_stray_frame_changes_nothing(self):
        data, other = data_of(90 * SIZE), data_of(90 * SIZE, 1)
        for session in (1, 2):
            old, new = sent(other, session), sent(data)
            self.assert_arrives(old[:50] + new, data)
            self.assert_arrives(old[:50] + new[4:], data)
            self.assert_arrives(new[:20] + [old[9], new[20], old[70]] + new[21:], data)

    def test_frames_without_a_description_are_saved_only_whole_and_as_unverified(self):
        frames = [(1, 0, 0, b"ab", False), (1, 1, 0, b"", False), (1, 2, 0, b"cde", False),
                  (1, 3, 0, b"", True)]
        self.assert_fails(frames[:3], "incomplete from frame 3 on")
        self.assert_fails(frames[1:], "missing frames: 0;")
        self.assert_fails([frames[0], (1, 1, 0, b"", True), frames[2]], "missing frames: 1;")
        receiver = self.into_file(frames)
        self.assertEqual((receiver.problem(), receiver.report()["verified"], self.out.read_bytes()),
                         (None, False, b"abcde"))

    def test_a_file_that_changes_is_named(self):
        air = Air(1, SIZE)
        air.send_extra = lambda *frame: self.out.write_bytes(b"another")
        with self.out.open("rb") as file:
            sender = Sender(file.fileno(), b"", air, SIZE, 1, Sending())
            sender.top_up()
        self.assertIn("changed", sender.problem)


class Pipes(InFolder):
    PIECES = [data_of(size, size) for size in (1, 700, SIZE, 3000, 5)]

    def test_short_frames_are_mended(self):
        frames = [frame for frame in piped(self.PIECES) if frame[2] or frame[1] not in (0, 11, 20)]
        self.assertEqual(self.assert_arrives(frames, b"".join(self.PIECES))["frames_repaired"], 3)
        receiver, written = self.into_pipe(frames)
        self.assertEqual((receiver.problem(), written), (None, b"".join(self.PIECES)))

    def test_the_first_line_does_not_wait_and_a_leftover_is_not_written(self):
        self.assertEqual(self.into_pipe(piped([b"one", b"two"])[:3], closes=False)[1], b"one")
        self.assertEqual(self.into_pipe(sent(b"old", 9)[3:] * 2 + piped([b"new"]))[1], b"new")

    def test_a_hole_is_given_up_when_the_next_stripe_is_described_and_nothing_shifts(self):
        frames, data = without(piped(self.PIECES), 11), b"".join(self.PIECES)
        holed = data[:641] + bytes(60) + data[701:]
        self.assertEqual(self.into_pipe(frames[:22], closes=False)[1], holed[:701 + SIZE])
        receiver, written = self.into_pipe(frames)
        self.assertEqual((receiver.problem(), written), ("missing frames: 11", holed))
        partial = self.assert_fails(frames, "frames: 11;")["partial"]
        self.assertEqual(Path(partial).read_bytes(), holed)


class Folders(InFolder):
    def into_folder(self, frames, limit=1 << 20):
        self.inbox = self.folder / "inbox"
        self.inbox.mkdir(exist_ok=True)
        return hear(FolderOutput(Folder(self.inbox, limit), 0), frames)

    def saved(self):
        return {path.name: path.read_bytes() for path in self.inbox.iterdir() if path.is_file()}

    def test_no_name_leaves_the_folder_or_replaces_a_file(self):
        names = [b"../out", bytes(self.out), b"..", b".partial", b"a\0b\x1b\xff", b"-rf",
                 b"x\\y", b""]
        contents = [data_of(100, seed) for seed in range(len(names))]
        frames = [frame for name, data in zip(names * 2, contents * 2)
                  for frame in sent(data, 1, name)]
        self.assertIsNone(self.into_folder(frames).problem())
        expected = ["out", "out-2", None, "partial", "a_b__", "rf", "y", None]
        self.assertEqual(self.saved(), {name or hashlib.sha256(data).hexdigest()[:12]: data
                                        for name, data in zip(expected, contents)})
        self.assertEqual(self.out.read_bytes(), b"kept")

    def test_nothing_takes_it_past_its_limit_and_abandoned_files_make_room(self):
        big, limit = [data_of(50_000, seed) for seed in range(3)], 100_000
        far = [(7, 1 << 20, 0, bytes(SIZE), False)]
        repairs = [(8, group, 0xC000, bytes(SIZE), False) for group in range(2000)]
        receiver = self.into_folder(far + repairs + sent(big[0], 1, b"a")[:700]
                                    + sent(big[1], 2, b"b") + sent(big[2], 3, b"c"), limit)
        self.assertEqual(self.saved(), {"b": big[1]})
        self.assertIn("--max-bytes 100000", receiver.problem())
        self.assertLess(sum(path.stat().st_size for path in self.inbox.rglob("*")), limit)


class Properties(InFolder):
    def scene(self, draw):
        """Several files, and their frames dropped, repeated, reordered and mixed."""
        files = [draw.randbytes(draw.choice([0, 1, SIZE, 500, 2500])) for _ in range(3)]
        transfers = []
        for data in draw.choices(files, k=draw.randint(1, 4)):
            session, kind = draw.randrange(4), draw.randrange(4)
            frames = (piped([data[:99], data[99:]][:1 + bool(data[99:])], session) if kind == 0
                      else sent(data, session, repair=(0, 20, 50)[kind - 1], repeat=1 + kind // 3))
            frames = losing(frames, draw.choice([0, 0.05, 0.3]), draw.random())
            frames = frames[draw.choice([0, 0, 9]):draw.choice([None, None, -9])]
            start, disorder = draw.choice([0, 30, 200]) * len(transfers), draw.choice([0, 0, 3, 99])
            transfers.append([(start + index + disorder * draw.random(), frame)
                              for index, frame in enumerate(frames)
                              for _ in range(1 + (draw.random() < 0.1))])
        return files, [frame for _, frame in sorted(sum(transfers, []))]

    def test_the_output_is_a_file_that_was_sent_or_an_honest_failure(self):
        outcomes = []
        for seed in range(int(os.environ.get("COOP_SCENES", 120))):
            files, frames = self.scene(random.Random(seed))
            with self.subTest(seed=seed):
                self.out.write_bytes(b"kept")
                failed = self.into_file(frames).problem()
                self.assertIn(self.out.read_bytes(), [b"kept"] if failed else files)
                receiver, written = self.into_pipe(frames)
                self.assertTrue(receiver.problem() or written in files)
                with tempfile.TemporaryDirectory() as inbox:
                    hear(FolderOutput(Folder(Path(inbox), 1 << 20), 0), frames)
                    for path in filter(Path.is_file, Path(inbox).iterdir()):
                        self.assertIn(path.read_bytes(), files)
                outcomes.append(bool(failed))
        self.assertTrue(0.03 < np.mean(outcomes) < 0.4, np.mean(outcomes))

    def test_frames_that_no_sender_makes_break_nothing(self):
        for seed in range(int(os.environ.get("COOP_SCENES", 120)) // 2):
            draw, frames = random.Random(seed), []
            for _ in range(60):
                numbers = [draw.choice([0, 0, 1, 2, 3, SIZE, 300, 2 ** 32 - 1]) for _ in range(4)]
                described = Description(draw.randrange(3), *numbers[:3], bytes([seed % 2]) * 32)
                extra, data, end = draw.choice([
                    (0, bytes(draw.choice([0, 3, SIZE, SIZE])), False), (0, b"", True),
                    (0x8000, described.pack().ljust(SIZE, b"\0"), False),
                    (draw.choice([0x8001, 0xBFFF, 0xC000, 0xC001, 0xFFFD]),
                     draw.randbytes(SIZE), False)])
                frames.append((draw.randrange(1 + seed % 12), numbers[3], extra, data, end))
            with self.subTest(seed=seed):
                for receiver in (self.into_file(frames), self.into_pipe(frames)[0]):
                    self.assertFalse(receiver.report()["verified"])
