// SPDX-License-Identifier: GPL-3.0-or-later
// How far each of one user's recent transfers has got, so that a stray frame of one cannot make a
// node forget its place in another.
#pragma once

#include <coop/air/node.h>

enum { COOP_LEDGER_TRANSFERS = 8 };

typedef struct {
    bool started, ended;
    uint16_t session;
    uint64_t expected;
    uint64_t heard_at;  ///< in samples, repeats included
    uint64_t overtaken; ///< frames of other transfers since its own last
} coop_ledger_entry;

/// Starts zeroed.
typedef struct {
    coop_ledger_entry entries[COOP_LEDGER_TRANSFERS];
} coop_ledger;

/// The sequence number after the last one entered.
uint64_t coop_ledger_expected(const coop_ledger *ledger, uint16_t session);

/// Frame 0 begins a session anew if others have overtaken it, or if it has been unheard for more
/// than `patience`, after which no copy can still be on its way.
void coop_ledger_hear(coop_ledger *ledger, uint16_t session, uint32_t sequence, uint64_t now,
                      uint64_t patience);

/// False if this frame, a later one or the end has been entered already.
bool coop_ledger_enter(coop_ledger *ledger, const coop_frame *frame, uint64_t now);
