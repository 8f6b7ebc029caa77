# SPDX-License-Identifier: GPL-3.0-or-later
"""Differential amplify-and-forward relaying."""
