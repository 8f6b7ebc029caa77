// SPDX-License-Identifier: GPL-3.0-or-later
// Removes the images that unequal I and Q paths add, in the transmitter and in the receiver.
#pragma once

#include "air/estimation.h"
#include "air/pilots.h"

/// `burst` has all the arrival's symbols at the payload's scale, and ends in the payload. If it has
/// images, this takes them out and measures the arrival's quality and image anew. Returns their
/// power over the signal's, or 0.
double coop_air_remove_images(const coop_air_listener *listener, coop_air_arrival *arrival,
                              coop_complex *burst, coop_air_payload *payload);
