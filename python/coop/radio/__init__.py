# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios and recordings as GNU Radio blocks, and the medium of the virtual radio."""
from .medium import Link, Medium, Node, NodeStatus
from .radio import Radio
from .recording import Recording, read_recording
from .recording_blocks import RecordingSink, RecordingSource
from .settings import Settings, add_options

__all__ = ["Link", "Medium", "Node", "NodeStatus", "Radio", "Recording", "RecordingSink",
           "RecordingSource", "Settings", "add_options", "read_recording"]
