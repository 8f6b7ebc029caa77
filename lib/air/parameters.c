// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/rates.h"
#include "core/support.h"

#include <time.h>
#include <unistd.h>

#define FIELD(member) COOP_FIELD(coop_air_config, member)

static const coop_param params[] = {
    {FIELD(samples_per_symbol), COOP_INT, "4", "Samples per symbol",
     "The signal is 1.35 symbol rates wide. All nodes need the same symbol rate.", .min = 2,
     .max = COOP_BURST_MAX_OVERSAMPLING},
    {FIELD(frame_bytes), COOP_INT, "512", "Frame bytes",
     "The data in a frame; a longer PDU is split, and a shorter one padded on the air. The same on "
     "all nodes.",
     .min = 16, .max = COOP_NODE_MAX_FRAME_BYTES},
    {FIELD(amplitude), COOP_REAL, "0.25", "Amplitude",
     "The RMS of a burst, as a share of full scale. Peaks are limited to full scale, which "
     "distorts from about 0.45.",
     .min = 0, .max = 1, .flags = COOP_LIVE},
    {FIELD(clock), COOP_CHOICE, "bursts", "Clock",
     "bursts pauses the stream when there is nothing to send. continuous sends zeros then. "
     "receiver does too, one sample for each on its input.",
     .choices = "bursts|continuous|receiver", .flags = COOP_BLOCK_ONLY},
    {FIELD(lead), COOP_INT, "0", "Lead (samples)",
     "Zeros sent before the first received sample is answered, so that the radio never runs dry. "
     "The node allows for them in its timing.",
     .min = 0, .max = 1 << 24},
    {FIELD(turnaround), COOP_INT, "4608", "Turnaround (samples)",
     "The most by which the relay's radio may transmit late, beyond its lead. The source leaves "
     "room for it after each frame. It counts samples_per_symbol to a symbol, and is the same time "
     "on all nodes. With sample_rate, the default is at least 1 ms.",
     .min = 0, .max = 1 << 22},
    {FIELD(pair_frames), COOP_INT, "32", "Pairing (frames)",
     "How long a direct burst waits for its relayed copy, in frame periods.", .min = 1, .max = 256},
    {FIELD(session), COOP_INT, "auto", "Session",
     "Marks the frames of one transfer. auto draws one, so that a restarted source is not taken "
     "for a repeat.",
     .min = 0, .max = UINT16_MAX, .flags = COOP_AUTO},
    COOP_AIR_RATE_PARAMS,
    {FIELD(turnaround_s), COOP_REAL, "auto", "Turnaround (s)",
     "Replaces turnaround, unless it is auto.", .min = 0, .max = 1000, .flags = COOP_AUTO},
    {FIELD(timed), COOP_BOOL, "false", "Timed bursts (UHD)",
     "Sends bursts whose tx_time comes from rx_time, for a USRP. Otherwise the output is one "
     "continuous stream, as Soapy needs.",
     .flags = COOP_BLOCK_ONLY},
    {FIELD(tx_offset), COOP_REAL, "auto", "Transmit offset (samples)",
     "How late the radio transmits, beyond the lead. A number holds until the relay hears itself. "
     "auto leaves it to the turnaround.",
     .min = -(1 << 24), .max = 1 << 25, .flags = COOP_AUTO},
    {FIELD(tx_offset_s), COOP_REAL, "auto", "Transmit offset (s)",
     "Replaces tx_offset, unless it is auto.", .min = -1000, .max = 1000, .flags = COOP_AUTO},
    COOP_AIR_PDU_PARAM,
    {0},
};

coop_status coop_air_resolve_common(coop_air_config *c, coop_error *error)
{
    if (c->session == COOP_AUTO_INT) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        c->session = (uint16_t)coop_batch_seed((uint64_t)now.tv_sec << 30 | now.tv_nsec, getpid());
    }
    return coop_air_resolve_rates(c, error);
}

static coop_status resolve(void *config, coop_error *error)
{
    static const coop_air_shared_time turnaround = {"turnaround", 4608, 4, 1e-3, 1 << 22};
    coop_air_config *c = config;
    if (coop_air_resolve_common(c, error) != COOP_OK ||
        coop_air_resolve_shared(c, &turnaround, &c->turnaround, &c->turnaround_s, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    return coop_air_resolve_own(c, "tx_offset", 1 << 25, &c->tx_offset, &c->tx_offset_s, error);
}

const coop_table coop_air_table = {sizeof(coop_air_config), params, resolve};
