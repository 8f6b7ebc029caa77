// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/ledger.h"

enum { OVERTAKEN_BY = 4 };

static int find(const coop_ledger *ledger, uint16_t session)
{
    for (int i = 0; i < COOP_LEDGER_TRANSFERS; i++)
        if (ledger->entries[i].started && ledger->entries[i].session == session)
            return i;
    return -1;
}

uint64_t coop_ledger_expected(const coop_ledger *ledger, uint16_t session)
{
    const int at = find(ledger, session);
    return at < 0 ? 0 : ledger->entries[at].expected;
}

void coop_ledger_hear(coop_ledger *ledger, uint16_t session, uint32_t sequence, uint64_t now,
                      uint64_t patience)
{
    const int at = find(ledger, session);
    if (at < 0)
        return;
    coop_ledger_entry *entry = &ledger->entries[at];
    if (sequence == 0 && (entry->overtaken >= OVERTAKEN_BY || now - entry->heard_at > patience))
        *entry = (coop_ledger_entry){0};
    else
        entry->heard_at = now;
}

static coop_ledger_entry *begin(coop_ledger *ledger, uint16_t session, uint64_t now)
{
    coop_ledger_entry *oldest = ledger->entries;
    for (int i = 1; i < COOP_LEDGER_TRANSFERS && oldest->started; i++)
        if (!ledger->entries[i].started || ledger->entries[i].heard_at < oldest->heard_at)
            oldest = &ledger->entries[i];
    *oldest = (coop_ledger_entry){.started = true, .session = session, .heard_at = now};
    return oldest;
}

bool coop_ledger_enter(coop_ledger *ledger, const coop_frame *frame, uint64_t now)
{
    const int at = find(ledger, frame->session);
    coop_ledger_entry *entry = at < 0 ? begin(ledger, frame->session, now) : &ledger->entries[at];
    if (entry->ended || frame->sequence < entry->expected)
        return false;
    for (int i = 0; i < COOP_LEDGER_TRANSFERS; i++)
        ledger->entries[i].overtaken++;
    entry->overtaken = 0;
    entry->expected = (uint64_t)frame->sequence + 1;
    entry->ended = frame->end;
    return true;
}
