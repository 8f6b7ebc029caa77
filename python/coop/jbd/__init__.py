# SPDX-License-Identifier: GPL-3.0-or-later
"""Two-way relaying with joint blind-differential detection."""
