// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/common_params.h"
#include "core/support.h"
#include "ttchm/ldpc_slots.h"

#define FIELD(member) COOP_FIELD(coop_ttchm_config, member)

static const coop_param params[] = {
    {FIELD(hop), COOP_CHOICE, "all", "Hop",
     "all is the whole system. The others are one link at a received SNR: plain 4QAM, or one layer "
     "of the 16QAM.",
     .choices = "all|4qam|l1|l2"},
    {FIELD(mode), COOP_CHOICE, "cooperative", "Mode",
     "cooperative: the relay forwards L2. direct: there is no relay. relay-both: the relay "
     "forwards L2 and L1, in a time slot each.",
     .choices = "cooperative|direct|relay-both"},
    {FIELD(ratio), COOP_REAL, "3", "HM ratio",
     "The gap between quadrants over the spacing inside one; 1 is ordinary 16QAM. auto is 3, or "
     "2.5 in the tuned system.",
     .min = 0, .max = 1e4, .flags = COOP_LIVE | COOP_ABOVE_MIN | COOP_AUTO},
    {FIELD(distance), COOP_REAL, "0.26", "Relay position",
     "The relay's distance from the source, as a share of the destination's. auto is 0.26, or 0.3 "
     "in the tuned system: that is the whole cooperative one with ratio, distance and "
     "relay_offset_db all auto, cancel, combine, 1024 bits or more and 8 iterations or more.",
     .min = 0.001, .max = 0.999, .flags = COOP_AUTO},
    {FIELD(relay_offset_db), COOP_REAL, "-3.365", "Relay offset (dB)",
     "The relay's transmit power over the source's. auto is -3.365, or -5 in the tuned system.",
     .min = -60, .max = 60, .flags = COOP_AUTO},
    {FIELD(labels), COOP_CHOICE, "shifted", "L2 labels",
     "shifted repeats the same labels in each quadrant; mirrored is Gray.",
     .choices = "shifted|mirrored"},
    {FIELD(l1_metric), COOP_CHOICE, "centres", "L1 metric",
     "centres takes each quadrant as one point, as in (13); exact sums over its four.",
     .choices = "centres|exact"},
    {FIELD(cancel), COOP_BOOL, "false", "Cancel L1",
     "Demaps L2 with L1 known, in the frames whose L1 is valid."},
    {FIELD(combine), COOP_BOOL, "false", "Combine",
     "Adds the LLRs of the direct link to those of the relay's frame."},
    {FIELD(code), COOP_CHOICE, "ttcm", "Code",
     "none and ldpc are for comparison, and use neither crc, cancel nor combine. ldpc is "
     "gr-fec's, and needs the flowgraph engine.",
     .choices = "ttcm|none|ldpc"},
    {FIELD(frame_bits), COOP_INT, "auto", "Frame bits",
     "Data bits per frame and layer. A frame has one symbol for each, and for each bit of the CRC "
     "and of the tails. auto is 12000, and 902 for ldpc.",
     .min = 64, .max = 1e6, .flags = COOP_AUTO},
    {FIELD(states), COOP_INT, "auto", "States",
     "8 or 16. auto follows the feedback polynomial, and is otherwise 8.", .min = 8, .max = 16,
     .flags = COOP_AUTO},
    {FIELD(feedback), COOP_INT, "auto", "Feedback (octal)",
     "H0, as octal digits: 13, not 0o13. Its lowest bit is the coefficient of D^0. auto is 13 for "
     "8 states and 23 for "
     "16.",
     .min = 11, .max = 37, .flags = COOP_AUTO},
    {FIELD(feedforward), COOP_INT, "auto", "Feedforward (octal)",
     "H1, as octal digits. auto is 6 for 8 states and 16 for 16 with natural mapping, and 15 or 35 "
     "with "
     "Gray: the "
     "same two codes either way.",
     .min = 1, .max = 37, .flags = COOP_AUTO},
    {FIELD(mapping), COOP_CHOICE, "natural", "Mapping",
     "Q carries the data bit. I carries the parity bit (gray), or the sum of both (natural).",
     .choices = "natural|gray"},
    {FIELD(interleaver), COOP_CHOICE, "random", "Interleaver",
     "odd-even keeps even positions even. s-random also parts neighbours. contention-free is an "
     "s-random one that decodes faster, from 1024 bits up. auto is that from 1024 bits up, and "
     "random below.",
     .choices = "random|odd-even|s-random|contention-free", .flags = COOP_AUTO},
    {FIELD(interleaver_seed), COOP_SEED, "1", "Interleaver seed",
     "Which interleaver of its kind. It is part of the code, so both ends need the same."},
    {FIELD(terminate), COOP_BOOL, "false", "Terminate",
     "Ends both encoders in state 0, with 6 more symbols for 8 states and 8 for 16."},
    {FIELD(crc), COOP_BOOL, "false", "CRC",
     "Adds a CRC-32 to each frame. A relay then stays silent when it fails."},
    {FIELD(algorithm), COOP_CHOICE, "map", "Algorithm",
     "map is exact; approx-log-map corrects each maximum from a table; max-log is faster, and "
     "max-log-8bit the fastest.",
     .choices = "map|approx-log-map|max-log|max-log-8bit"},
    {FIELD(iterations), COOP_INT, "auto", "Iterations",
     "Each runs both component decoders. auto is 4, and 20 for ldpc.", .min = 1, .max = 100,
     .flags = COOP_AUTO},
    {FIELD(extrinsic_scale), COOP_REAL, "0.8", "Extrinsic scale",
     "What max-log multiplies extrinsic LLRs by, rounded to a multiple of 1/32.", .min = 0.25,
     .max = 1, .when = "algorithm=max-log|max-log-8bit"},
    {FIELD(early_stop), COOP_BOOL, "false", "Early stop",
     "Stops iterating once every LLR of the frame is beyond 12."},
    {FIELD(modulation), COOP_CHOICE, "hm-16qam", "Modulation",
     "hm-16qam carries two layers, and 4qam one.", .choices = "hm-16qam|4qam",
     .flags = COOP_BLOCK_ONLY},
    {FIELD(layer), COOP_CHOICE, "l1", "Layer",
     "l1 picks the quadrant; l2 sums over L1, as in (17); l2-given-l1 is told L1; 4qam is for a "
     "plain 4QAM signal.",
     .choices = "l1|l2|l2-given-l1|4qam", .flags = COOP_BLOCK_ONLY},
    COOP_PARAM_SNR(coop_ttchm_config, "5",
                   "1/N0, as in the Flat Channel. The gain input carries the rest."),
    COOP_PARAM_SOFT(coop_ttchm_config),
    {FIELD(rescale), COOP_BOOL, "false", "Rescale input",
     "Takes soft bits of any scale, such as +-1 in noise, and turns each frame into LLRs.",
     .flags = COOP_BLOCK_ONLY},
    {0},
};

enum { LONG_FRAME = 1024, MANY_ITERATIONS = 8 };

/// The tuned geometry weakens the relay, and counts on the receivers to make up for it. Anywhere
/// else it can do worse than the paper's.
static bool suits_tuning(const coop_ttchm_config *c)
{
    return isnan(c->ratio) && isnan(c->distance) && isnan(c->relay_offset_db) &&
           c->hop == COOP_TTCHM_HOP_ALL && c->mode == COOP_TTCHM_COOPERATIVE &&
           c->code == COOP_TTCHM_TTCM && c->cancel && c->combine && c->frame_bits >= LONG_FRAME &&
           c->iterations >= MANY_ITERATIONS;
}

static void resolve_design(coop_ttchm_config *c)
{
    if (c->frame_bits == COOP_AUTO_INT)
        c->frame_bits = c->code == COOP_TTCHM_LDPC ? COOP_TTCHM_LDPC_BITS : 12000;
    if (c->iterations == COOP_AUTO_INT)
        c->iterations = c->code == COOP_TTCHM_LDPC ? 20 : 4;
    if (c->interleaver == COOP_AUTO_INT)
        c->interleaver = c->frame_bits >= LONG_FRAME ? COOP_INTERLEAVER_CONTENTION_FREE
                                                     : COOP_INTERLEAVER_RANDOM;
    const bool tuned = suits_tuning(c);
    if (isnan(c->ratio))
        c->ratio = tuned ? 2.5 : 3;
    if (isnan(c->distance))
        c->distance = tuned ? 0.3 : 0.26;
    if (isnan(c->relay_offset_db))
        c->relay_offset_db = tuned ? -5 : -3.365;
}

static coop_status resolve(void *config, coop_error *error)
{
    coop_ttchm_config *c = config;
    resolve_design(c);
    if (c->states == COOP_AUTO_INT)
        c->states =
            c->feedback >= 20 || (c->feedback == COOP_AUTO_INT && c->feedforward >= 20) ? 16 : 8;
    if (c->states != 8 && c->states != 16)
        return coop_fail(error, COOP_BAD_PARAMETER, "states=%d is not allowed: it must be 8 or 16",
                         c->states);
    const bool small = c->states == 8;
    if (c->feedback == COOP_AUTO_INT)
        c->feedback = small ? 13 : 23;
    if (c->feedforward == COOP_AUTO_INT)
        c->feedforward = c->mapping == COOP_TTCHM_GRAY ? (small ? 15 : 35) : (small ? 6 : 16);
    if (c->feedback % 10 > 7 || c->feedback % 2 == 0 || (c->feedback < 20) != small)
        return coop_fail(
            error, COOP_BAD_PARAMETER,
            "feedback=%d is not allowed: for %d states it must be odd and octal, from %s. "
            "Write the digits alone: %o, not 0o%o",
            c->feedback, c->states, small ? "11 to 17" : "21 to 37", c->feedback, c->feedback);
    if (c->feedforward % 10 > 7 || (small && c->feedforward > 17) || c->feedforward == c->feedback)
        return coop_fail(
            error, COOP_BAD_PARAMETER,
            "feedforward=%d is not allowed: for %d states it must be octal, at most %d "
            "and not the same as feedback. Write the digits alone: %o, not 0o%o",
            c->feedforward, c->states, small ? 17 : 37, c->feedforward, c->feedforward);
    return COOP_OK;
}

const coop_table coop_ttchm_table = {sizeof(coop_ttchm_config), params, resolve};
