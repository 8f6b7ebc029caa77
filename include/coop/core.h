// SPDX-License-Identifier: GPL-3.0-or-later
// What every part of libcoop shares. docs/architecture.md explains how the pieces fit.
#pragma once

#include <coop/core/base.h>
#include <coop/core/estimate.h>
#include <coop/core/link.h>
#include <coop/core/param.h>
#include <coop/core/random.h>
#include <coop/core/registry.h>
#include <coop/core/stage.h>
#include <coop/core/tally.h>
