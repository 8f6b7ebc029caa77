# SPDX-License-Identifier: GPL-3.0-or-later
"""Sorts one user's frames into transfers, and saves those that prove whole."""
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Optional

from .. import core
from .description import OPENING_COPIES, Description, frames_in
from .holding import MAX_LISTED_RUNS, Holding
from .outputs import Output

_MAX_SESSIONS = 8
_FEW_FRAMES = 4
_ENDS_SENT = 6
_MAX_LISTED_FILES = 10_000


def describe_runs(runs: Sequence[Sequence[int]], most: int = MAX_LISTED_RUNS) -> str:
    listed = ", ".join(str(first) if first == last else f"{first}-{last}"
                       for first, last in runs[:most])
    return listed + " and later ones" * (len(runs) > most or len(runs) == MAX_LISTED_RUNS)


@dataclass(eq=False)
class _Session:
    holding: Holding
    parts: dict[int, bytes] = field(default_factory=dict)
    has_extras: bool = False
    is_pipe: bool = False
    start_heard: bool = False
    end_heard: bool = False
    contradictions: int = 0


class Receiver:
    def __init__(self, output: Output, frame_bytes: int) -> None:
        self._output, self._frame_bytes = output, frame_bytes
        self._sessions: dict[int, _Session] = {}
        self._holdings: list[Holding] = []
        self._clock = 0
        self._waiting: Optional[Holding] = None
        """A whole transfer that is saved only if no better one comes."""
        self._plain: Optional[_Session] = None
        """Seems whole without a digest. What follows may yet show that its end was a stray."""
        self._ends = 0
        self._saved: Optional[Holding] = None
        self._files: list[dict[str, Any]] = []
        self._saved_frames = self._saved_repairs = 0
        self._reported: Optional[Holding] = None
        self._kept: Optional[str] = None

    def add(self, number: int, sequence: int, extra: int, data: bytes, end: bool) -> None:
        session = self._sessions.get(number)
        if self._plain and not end and (session is not self._plain or not (sequence or extra)):
            self._accept_plain()
        if self._is_satisfied:
            if session and end:
                session.end_heard = True
            return
        self._clock += 1
        if not session or (session.holding.is_finished and session.end_heard and not end):
            session = self._begin(number)
        if end:
            self._end(session, sequence)
        elif not extra:
            self._data(number, session, sequence, data)
        elif extra < core.EXTRA_REPAIR:
            self._part(number, extra - core.EXTRA_DESCRIPTION, sequence, data)
        else:
            session.has_extras, holding = True, session.holding
            row = extra - core.EXTRA_REPAIR
            if row < core.REPAIR_ROWS and not (holding.is_finished
                                               or session.is_pipe and holding.is_file):
                holding.add_repair(sequence, number << 16 | row, data)
        holding = self._sessions[number].holding
        holding.heard_at = self._clock
        holding.frames_heard += not end
        # A copy that is known to be wrong is not read again for each frame that changes.
        if holding.whole and holding.is_complete and (end or extra or not holding.is_spoilt):
            self._check(holding)

    @property
    def _is_satisfied(self) -> bool:
        return self._saved is not None and not self._output.takes_many

    def _open(self) -> Holding:
        self._holdings = [holding for holding in self._holdings if not holding.is_finished]
        if len(self._holdings) >= _MAX_SESSIONS:
            oldest = min(self._holdings, key=lambda holding: (
                holding is self._waiting, holding.frames_heard > _FEW_FRAMES, holding.heard_at))
            self._output.release(oldest)
            self._holdings.remove(oldest)
            self._sessions = {number: session for number, session in self._sessions.items()
                              if session.holding is not oldest}
        self._holdings.append(holding := self._output.open(self._frame_bytes))
        holding.began = holding.heard_at = self._clock
        return holding

    def _begin(self, number: int) -> _Session:
        self._sessions.pop(number, None)
        session = _Session(self._open())
        if len(self._sessions) >= 4 * _MAX_SESSIONS:
            oldest = min(self._sessions, key=lambda known: self._sessions[known].holding.heard_at)
            del self._sessions[oldest]
        self._sessions[number] = session
        return session

    def _data(self, number: int, session: _Session, sequence: int, data: bytes) -> None:
        if session.holding.is_finished:
            return
        # Without a digest, nothing would show that two transfers of one session had been mixed.
        is_another = session.end_heard and sequence == 0 and not session.has_extras
        if not is_another and session.holding.add_data(sequence, data):
            session.contradictions = 0
        elif is_another or sequence == 0 or session.contradictions:
            has_extras, session = session.has_extras, self._begin(number)
            session.has_extras = has_extras
            session.holding.add_data(sequence, data)
        else:
            session.contradictions += 1
        session.start_heard |= sequence == 0

    def _part(self, number: int, part: int, copy: int, data: bytes) -> None:
        session = self._sessions[number]
        session.has_extras = True
        most = frames_in(core.DESCRIPTION_MAX_BYTES, self._frame_bytes)
        if part >= most:
            return
        session.parts[part] = data
        joined = b"".join(session.parts.get(index, b"") for index in range(most))
        if description := Description.parse(joined, self._frame_bytes):
            self._describe(number, description, is_opening=copy < OPENING_COPIES)

    def _describe(self, number: int, description: Description, is_opening: bool) -> None:
        session = self._sessions[number]
        holding = session.holding
        session.start_heard |= is_opening
        session.is_pipe = not description.is_file
        if is_opening:
            session.end_heard = False
        if description.is_same_file(holding.whole) and (holding.is_file or holding.is_finished
                                                        or session.is_pipe):
            return
        if session.is_pipe and holding.whole and not holding.is_file and not (
                is_opening or description.digest):
            if not holding.is_finished:
                holding.describe(description)
            return
        # The session is being used again, for something else.
        if holding.whole or holding.is_finished or (is_opening and holding.count > _FEW_FRAMES):
            session.holding, session.end_heard = self._open(), False
            self._sessions[number] = session
        if description.is_file:
            self._identify(session.holding, description)
        else:
            session.holding.describe(description)

    def _identify(self, holding: Holding, whole: Description) -> None:
        known = self._output.identify(holding, whole)
        self._holdings = [other for other in self._holdings if other not in (holding, known)]
        self._holdings.append(known)
        for session in self._sessions.values():
            if session.holding is holding:
                session.holding = known

    def _join_earlier_passes(self, holding: Holding) -> None:
        """A pipe's digest comes last, and its repair frames are of no use once it is a file."""
        if holding.whole and not (holding.is_file or holding.is_finished or holding.is_complete):
            self._identify(holding, holding.whole)

    def _end(self, session: _Session, frames: int) -> None:
        holding = session.holding
        if holding.whole and frames != holding.total:
            return
        session.end_heard = True
        self._join_earlier_passes(holding)
        if not holding.whole and not holding.is_finished:
            holding.total = frames
            if holding.is_complete and not session.has_extras:
                if session is not self._plain:
                    self._accept_plain()
                self._plain, self._ends = session, self._ends + 1
                if self._ends == _ENDS_SENT:
                    self._accept_plain()

    def _accept_plain(self) -> None:
        session, self._plain, self._ends = self._plain, None, 0
        if session and session.holding.is_complete and not (
                session.has_extras or session.holding.is_finished or self._is_satisfied):
            self._offer(session.holding)

    def _check(self, holding: Holding) -> None:
        if holding.whole and holding.has_changed and not holding.is_finished:
            holding.has_changed = False
            holding.is_spoilt = holding.digest() != holding.whole.digest
            if not holding.is_spoilt:
                self._offer(holding)

    def _sessions_of(self, holding: Optional[Holding]) -> list[_Session]:
        return [session for session in self._sessions.values() if session.holding is holding]

    def _start_heard(self, holding: Holding) -> bool:
        return any(session.start_heard for session in self._sessions_of(holding))

    def _offer(self, holding: Holding) -> None:
        if self._output.refusal(holding):
            return
        # The last few bursts of an earlier transfer are enough to make up a tiny file.
        is_leftover = holding.count <= _FEW_FRAMES and not self._start_heard(holding)
        is_intruder = any(other.began < holding.began < other.heard_at and not other.is_complete
                          and other.frames_heard > _FEW_FRAMES for other in self._holdings)
        if not self._output.takes_many and (is_leftover or is_intruder):
            self._waiting = holding
        elif holding.whole or holding.count:
            self._save(holding)

    def _save(self, holding: Holding) -> None:
        path, whole = self._output.save(holding), holding.whole
        holding.is_finished, self._saved, self._waiting = True, holding, None
        self._saved_frames += holding.count
        self._saved_repairs += holding.repaired
        if len(self._files) < _MAX_LISTED_FILES:
            self._files.append({"path": path, "verified": bool(whole),
                                "sha256": whole.digest.hex() if whole else None})

    def advance(self, is_quiet: bool = False) -> None:
        """Call it after each batch of frames, and while there are none."""
        if is_quiet:
            self._accept_plain()
        if not self._is_satisfied:
            self._output.advance([holding for holding in self._holdings
                                  if holding is not self._waiting], is_quiet)

    def _in_hand(self) -> Optional[Holding]:
        if self._is_satisfied or self._reported:
            return self._reported or self._saved
        unfinished = sorted((holding for holding in self._holdings if not holding.is_finished),
                            key=lambda holding: (holding.frames_heard, holding.heard_at))
        return unfinished[-1] if unfinished else None

    def _end_heard(self, holding: Optional[Holding]) -> bool:
        return any(session.end_heard for session in self._sessions_of(holding))

    @property
    def ended(self) -> bool:
        """The file is saved, and its source has finished."""
        return self._is_satisfied and self._end_heard(self._saved)

    def may_leave(self, hopes_for_more: bool) -> bool:
        """After a long silence. The tail of an earlier transfer is no reason to."""
        holding = self._in_hand()
        if self._is_satisfied or self._output.takes_many or hopes_for_more or not holding:
            return self._is_satisfied
        is_tail = not self._start_heard(holding) and holding.count * 2 <= (holding.total or 0)
        return self._end_heard(holding) and not is_tail

    def close(self) -> None:
        self._accept_plain()
        for holding in [] if self._is_satisfied else list(self._holdings):
            self._join_earlier_passes(holding)
        for holding in list(self._holdings):
            if holding.is_complete and not self._is_satisfied:
                self._check(holding)
        if (waiting := self._waiting) and waiting.is_complete and not waiting.is_spoilt and (
                waiting is self._in_hand() or waiting.count > _FEW_FRAMES
                ) and not self._output.refusal(waiting) and not (waiting.whole
                                                                 and waiting.has_changed):
            self._save(waiting)
        self._reported = self._in_hand()
        if self._saved and self._reported and self._output.takes_many and (
                self._reported.frames_heard <= _FEW_FRAMES):
            self._reported = None
        unfinished, self._holdings = [h for h in self._holdings if not h.is_finished], []
        for holding in sorted(unfinished, key=lambda holding: holding is self._reported):
            self._kept = self._output.release(holding, holding is self._reported)

    def counts(self) -> dict[str, int]:
        """Of the saved transfers, and the one in hand as far as it has come."""
        holding = self._in_hand()
        if not holding or holding.is_finished:
            return {"frames_delivered": self._saved_frames, "frames_repaired": self._saved_repairs,
                    "frames_missing": 0}
        known = max(holding.reach, holding.total or 0) if self._reported else holding.reach
        return {"frames_delivered": self._saved_frames + holding.count,
                "frames_repaired": self._saved_repairs + holding.repaired,
                "frames_missing": known - holding.count}

    def problem(self) -> Optional[str]:
        """After `close`."""
        holding = self._reported
        if self._is_satisfied or (self._saved and not holding):
            return None
        if not holding:
            return "the transfer is incomplete from frame 0 on: its end was not heard"
        parts = [self._output.refusal(holding)]
        if missing := holding.missing():
            parts.append(f"missing frames: {describe_runs(missing, 40)}")
        if not self._end_heard(holding) and holding.reach != holding.total:
            parts.append(f"the transfer is incomplete from frame {holding.reach} on: its end was "
                         "not heard")
        if holding.is_spoilt:
            parts.append("the copy does not have the file's SHA-256: send it again")
        if not any(parts):
            parts.append("the file's length and SHA-256 were not heard")
        if self._kept:
            parts.append(f"what arrived is in {self._kept!r}")
        return "; ".join(filter(None, parts))

    def report(self) -> dict[str, Any]:
        """After `close`."""
        holding = self._reported or self._saved
        whole = holding.whole if holding else None
        return {**self.counts(), "missing": holding.missing() if holding else [],
                "end_heard": self._end_heard(holding),
                "verified": not self.problem() and all(file["verified"] for file in self._files),
                "bytes": whole.length if whole else None,
                "sha256": whole.digest.hex() if whole else None,
                "partial": self._kept if self._reported else None, "files": self._files}
