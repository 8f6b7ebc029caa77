// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/diagnosis.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    PATIENCE = 4,      ///< periods between verdicts, and
    LEAST_STEPS = 192, ///< at least this many steps
    MOST_FAILURES = 16 ///< that are remembered
};

static const double search_range = 0.15; ///< of the link's sample rate
static const double ample_snr_db = 16;   ///< no scheme loses every frame to noise above it

typedef struct {
    char text[48];
} phrase;

static uint64_t patience_of(const coop_diagnosis *d)
{
    return coop_max_size(PATIENCE * d->period,
                         (size_t)LEAST_STEPS * COOP_BURST_STEP * d->air->samples_per_symbol);
}

coop_status coop_diagnosis_init(coop_diagnosis *diagnosis, coop_pool *pool, coop_error *error)
{
    coop_diagnosis *d = diagnosis;
    d->is_surveying = true;
    d->due = patience_of(d);
    return coop_survey_init(&d->survey, d->ratio * d->air->samples_per_symbol, pool, error);
}

void coop_diagnosis_release(coop_diagnosis *diagnosis)
{
    coop_survey_release(&diagnosis->survey);
}

void coop_diagnosis_hear(coop_diagnosis *diagnosis, const coop_complex *samples, size_t count)
{
    if (diagnosis->is_surveying && samples)
        coop_survey_push(&diagnosis->survey, samples, count);
}

void coop_diagnosis_note(coop_diagnosis *diagnosis, const coop_burst *burst)
{
    coop_diagnosis *d = diagnosis;
    const unsigned sender = 1U << burst->header.sender;
    const double weight = fmax(1 / (double)++d->accepted, 1.0 / 16);
    double *snr_db = &d->snr_db[burst->header.sender];
    *snr_db += (d->senders & sender ? 0.25 : 1) * (coop_to_db(burst->snr) - *snr_db);
    d->senders |= sender;
    d->inverted = burst->inverted ? d->inverted | sender : d->inverted & ~sender;
    d->echo += weight * (burst->echo - d->echo);
    d->echo_spread += weight * (burst->echo * burst->echo_spread - d->echo_spread);
    d->echo_loss_db += weight * (coop_to_db(burst->echo_loss) - d->echo_loss_db);
}

/// Adds to the diagnosis. The first trouble that is named is the main one.
__attribute__((format(printf, 3, 4))) static void say(coop_node_status *status,
                                                      coop_trouble trouble, const char *format, ...)
{
    size_t used = strlen(status->diagnosis);
    if (used == 0)
        status->trouble = trouble;
    else if (used + 3 < sizeof status->diagnosis)
        used += snprintf(status->diagnosis + used, 3, "; ");
    va_list values;
    va_start(values, format);
    vsnprintf(status->diagnosis + used, sizeof status->diagnosis - used, format, values);
    va_end(values);
}

/// From the radio's centre, in cycles per device sample.
static phrase frequency_of(const coop_diagnosis *d, double cycles)
{
    const double rate = d->air->sample_rate;
    phrase words;
    if (isnan(rate))
        snprintf(words.text, sizeof words.text, "%+.3f of the sample rate", cycles);
    else
        snprintf(words.text, sizeof words.text, "%+.*f kHz", rate < 1e5 ? 2 : 0,
                 cycles * rate / 1e3);
    return words;
}

static void say_tone(const coop_diagnosis *d, const coop_findings *found, coop_node_status *status)
{
    say(status, COOP_TROUBLE_TONE, "a tone at %s, %.0f dB over the noise",
        frequency_of(d, found->tone_frequency).text, coop_to_db(found->tone));
}

/// Bursts come, and their frames fail.
static void explain_failures(const coop_diagnosis *d, const coop_findings *found,
                             coop_node_status *status)
{
    double weakest = INFINITY, strongest = -INFINITY;
    for (int sender = 0; sender < COOP_BURST_MAX_SENDERS; sender++) {
        if (d->senders >> sender & 1) {
            weakest = fmin(weakest, d->snr_db[sender]);
            strongest = fmax(strongest, d->snr_db[sender]);
        }
    }
    const bool never_worked = d->latest.successes == 0;
    const uint64_t pulses = d->latest.pulses - d->before.pulses;
    if (d->echo_loss_db > 1)
        say(status, COOP_TROUBLE_ECHOES,
            "echoes of %.0f dB, %.1f symbols from the main path, cost %.0f dB: lower the symbol "
            "rate",
            coop_to_db(d->echo), d->echo_spread / d->echo, d->echo_loss_db);
    if (pulses > 2 && 2 * pulses > d->latest.failures - d->before.failures)
        say(status, COOP_TROUBLE_PULSES, "pulses of interference fall on the frames");
    if (!status->trouble && never_worked && d->agreed && weakest > ample_snr_db)
        say(status, COOP_TROUBLE_SETTINGS,
            "bursts arrive at %.0f dB and every frame fails: set %s alike on all nodes", weakest,
            d->agreed);
    else if (never_worked && d->agreed && strongest > ample_snr_db)
        say(status, COOP_TROUBLE_LOSSES,
            "every frame fails, with the weakest link at %.0f dB: raise it, or set %s alike on all "
            "nodes",
            weakest, d->agreed);
    else
        say(status, COOP_TROUBLE_LOSSES, "frames fail, with the weakest link at %.0f dB", weakest);
    if (found->tone > 10)
        say_tone(d, found, status);
}

/// Names a band's wrong place or width.
static void explain_band(const coop_diagnosis *d, const coop_findings *found,
                         coop_node_status *status)
{
    const coop_air_config *air = d->air;
    const double sps = air->samples_per_symbol, relative = found->width * d->ratio * sps;
    // The chirps are narrower than the rest of a burst, so short ones read up to 13% low.
    const bool is_other_rate = fabs(log(relative)) > 0.18 + 0.15 / found->signal;
    if (fabs(found->centre - d->shift) * d->ratio > search_range)
        say(status, COOP_TROUBLE_OFFSET,
            "a signal at %s, too far from %s: correct the frequency, or give that as the offset",
            frequency_of(d, found->centre).text,
            d->shift == 0 ? "the centre" : frequency_of(d, d->shift).text);
    if (is_other_rate && isnan(air->symbol_rate))
        say(status, COOP_TROUBLE_SYMBOL_RATE,
            "a signal of about %.1f samples a symbol, and samples_per_symbol is %g here",
            sps / relative, sps);
    else if (is_other_rate)
        say(status, COOP_TROUBLE_SYMBOL_RATE,
            "a signal of about %.*fk symbols a second, and symbol_rate is %gk here",
            air->symbol_rate < 1e4 ? 2 : 0, relative * air->symbol_rate / 1e3,
            air->symbol_rate / 1e3);
}

/// Something is there, and no header can be read.
static void explain_signal(const coop_diagnosis *d, const coop_findings *found,
                           coop_node_status *status)
{
    // A signal that has only just begun may be a burst still to be read, and the part of it that
    // has come shows a wrong band.
    if (d->saw_signal || d->has_ended)
        explain_band(d, found, status);
    if (!status->trouble)
        say(status, COOP_TROUBLE_UNREADABLE,
            "a signal at %s, %.0f dB over the noise, with no burst that can be read: it is too "
            "weak, of a slightly different symbol rate, or another system's",
            frequency_of(d, found->centre).text, coop_to_db(found->signal));
}

static void explain_silence(const coop_diagnosis *d, const coop_findings *found,
                            coop_node_status *status)
{
    const coop_burst_unread *unread = &d->latest.unread;
    if (found->signal > 0)
        explain_signal(d, found, status);
    else if (unread->count > d->before.unread.count + 1)
        say(status, COOP_TROUBLE_UNREADABLE, "bursts at %s are too weak to read",
            frequency_of(d, d->shift + (unread->inverted ? -1 : 1) * unread->carrier / d->ratio)
                .text);
    if (found->tone > 0)
        say_tone(d, found, status);
    if (found->is_silent)
        say(status, COOP_TROUBLE_NOTHING, "nothing above the noise: every sample is 0");
    else if (found->is_ready && status->trouble == COOP_TROUBLE_TONE)
        say(status, COOP_TROUBLE_NOTHING, "nothing else above the noise");
    else if (found->is_ready && !status->trouble)
        say(status, COOP_TROUBLE_NOTHING, "nothing above the noise, which is at %.0f dBFS",
            coop_to_db(found->noise));
}

static void explain(coop_diagnosis *d, coop_node_status *status)
{
    const bool is_failing = d->latest.failures > d->before.failures;
    if (d->foreign > 0 && d->latest.successes == d->before.successes &&
        (is_failing || d->accepted == 0 || d->latest.successes == 0)) {
        say(status, COOP_TROUBLE_SETTINGS, "%s", d->difference);
        return;
    }
    // A network with nothing to send is well, and a node's own bursts hide all else in the survey.
    const bool has_failed_bursts = is_failing && d->accepted > 0;
    if (!has_failed_bursts && d->recent > 0)
        return;
    if (!has_failed_bursts && d->surveyed_bursts)
        coop_survey_reset(&d->survey);
    d->surveyed_bursts &= has_failed_bursts;
    const coop_findings found = coop_survey_conclude(&d->survey);
    if (found.is_clipped)
        say(status, COOP_TROUBLE_CLIPPING, "the receiver is clipping: lower its gain");
    else if (has_failed_bursts)
        explain_failures(d, &found, status);
    else
        explain_silence(d, &found, status);
    d->saw_signal = found.signal > 0;
}

static void conclude(coop_diagnosis *d, bool is_well, coop_node_status *status)
{
    status->trouble = COOP_TROUBLE_NONE;
    status->diagnosis[0] = 0;
    if (!is_well)
        explain(d, status);
    if (d->inverted)
        say(status, COOP_TROUBLE_INVERTED,
            "the spectrum is inverted, which is allowed for: one radio swaps I and Q");
}

static void forget(coop_diagnosis *d)
{
    d->before = d->latest;
    d->recent = d->accepted = d->foreign = 0;
    d->is_surveying = d->surveyed_bursts = d->saw_signal = false;
    coop_survey_reset(&d->survey);
}

void coop_diagnosis_step(coop_diagnosis *diagnosis, const coop_symptoms *now, bool is_last,
                         coop_node_status *status)
{
    coop_diagnosis *d = diagnosis;
    const bool has_succeeded = now->successes > d->latest.successes;
    d->latest = *now;
    d->has_ended = is_last;
    if (now->failures > d->before.failures + MOST_FAILURES) {
        d->before.failures = now->failures - MOST_FAILURES / 2;
        d->before.successes += (now->successes - d->before.successes) / 2;
    }
    const uint64_t failures = now->failures - d->before.failures;
    if (has_succeeded && now->successes - d->before.successes > 4 * failures) {
        forget(d);
        conclude(d, true, status);
        d->due = now->time + patience_of(d);
    } else if (now->time >= d->due || is_last) {
        conclude(d, is_last && now->successes > 0 && failures == 0, status);
        d->due = now->time + patience_of(d);
        d->is_surveying = true;
        d->surveyed_bursts |= d->recent > 0;
        d->recent = is_last ? d->recent : 0;
    } else if (failures > 1) {
        d->is_surveying = true;
    }
}
