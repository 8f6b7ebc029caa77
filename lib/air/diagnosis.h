// SPDX-License-Identifier: GPL-3.0-or-later
// Why frames do not come. It gathers evidence from the last time that they came well, and looks
// at the samples only once they are overdue.
#pragma once

#include "air/survey.h"

#include <coop/air/node.h>

/// What the node has counted since it began.
typedef struct {
    uint64_t time; ///< in the link's samples
    uint64_t successes, failures, pulses;
    coop_burst_unread unread;
} coop_symptoms;

/// Starts zeroed, but for the first group.
typedef struct {
    const coop_air_config *air;
    double ratio, shift; ///< as the rate adapter has them
    size_t period;
    const char *agreed; ///< the settings that must be alike although no burst shows them

    coop_survey survey;
    bool is_surveying;
    bool surveyed_bursts; ///< that were read, and would pass for a signal once they have ceased
    bool saw_signal;      ///< when the survey was last concluded
    bool has_ended;       ///< so no later verdict can confirm this one
    coop_symptoms before, latest; ///< at the start of the evidence, and at the last step
    uint64_t due;
    uint64_t accepted, foreign; ///< bursts
    uint64_t recent;            ///< bursts that fitted since the last verdict, its own among them
    double snr_db[COOP_BURST_MAX_SENDERS];
    unsigned senders, inverted; ///< a bit for each
    double echo, echo_spread, echo_loss_db;
    char difference[COOP_NODE_DIAGNOSIS_SIZE]; ///< what the last foreign burst showed
} coop_diagnosis;

/// Release it after a failure too.
coop_status coop_diagnosis_init(coop_diagnosis *diagnosis, coop_pool *pool, coop_error *error);
void coop_diagnosis_release(coop_diagnosis *diagnosis);

/// The device's samples, before any shift.
void coop_diagnosis_hear(coop_diagnosis *diagnosis, const coop_complex *samples, size_t count);

/// A burst that fitted the settings, from a sender whose link counts.
void coop_diagnosis_note(coop_diagnosis *diagnosis, const coop_burst *burst);

/// After each step, and with `is_last` at the end. Keeps the status's trouble and diagnosis.
void coop_diagnosis_step(coop_diagnosis *diagnosis, const coop_symptoms *now, bool is_last,
                         coop_node_status *status);
