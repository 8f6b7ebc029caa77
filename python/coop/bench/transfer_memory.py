# SPDX-License-Identifier: GPL-3.0-or-later
"""The peak memory of a sender and a receiver in one process, joined without a radio.

./run python -m gnuradio.coop.bench.transfer_memory MEGABYTES [file|pipe]
"""
import random
import resource
import sys
import tempfile
from pathlib import Path

from ..transfer.outputs import FileOutput
from ..transfer.receiver import Receiver
from ..transfer.sender import Sender, Sending
from ..transfer.stream import StreamOutput

_FRAME_BYTES, _LOSS = 512, 0.05


class _LossyLink:
    def __init__(self, receiver: Receiver) -> None:
        self._receiver, self._draw, self._sequence = receiver, random.Random(1), 0

    def send_extra(self, extra: int, sequence: int, data: bytes) -> None:
        if self._draw.random() > _LOSS:
            self._receiver.add(1, sequence, extra, data.ljust(_FRAME_BYTES * bool(extra), b"\0"),
                               False)

    def send(self, data: bytes) -> None:
        for at in range(0, len(data), _FRAME_BYTES):
            self.send_extra(0, self._sequence, data[at:at + _FRAME_BYTES])
            self._sequence += 1

    def backlog(self) -> int:
        self._receiver.advance()
        return 0

    def end_transfer(self) -> None:
        self._receiver.close()


def main(megabytes: str, output: str = "file") -> None:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile(buffering=0) as file:
        for seed in range(int(megabytes)):
            file.write(random.Random(seed).randbytes(1_000_000))
        file.seek(0)
        receiver = Receiver(FileOutput(Path(folder, "copy")) if output == "file"
                            else StreamOutput(), _FRAME_BYTES)
        Sender(file.fileno(), b"", _LossyLink(receiver), _FRAME_BYTES, 1, Sending()).top_up()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{receiver.problem() or 'verified'}, {receiver.counts()['frames_repaired']} frames "
          f"repaired, peak {peak:.1f} MiB")


if __name__ == "__main__":
    main(*sys.argv[1:])
