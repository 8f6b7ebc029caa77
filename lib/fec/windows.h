// SPDX-License-Identifier: GPL-3.0-or-later
// How the turbo decoder cuts a frame into windows, which a contention-free interleaver must match.
#pragma once

/// The same on every instruction set, so that they all decode alike.
enum { COOP_WINDOWS = 32, COOP_MIN_WINDOW_STEPS = 32 };
