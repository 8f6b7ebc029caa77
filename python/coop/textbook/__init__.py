# SPDX-License-Identifier: GPL-3.0-or-later
"""Direct transmission, amplify-and-forward and decode-and-forward: the baselines."""
