// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/common_params.h"
#include "jbd/model.h"

#define FIELD(member) COOP_FIELD(coop_jbd_config, member)

#define ESTIMATOR_HELP                                                                             \
    "How the user's own echo is found. paper is (8), or (17) with a code; weighted is complex, "   \
    "and smoothed across subcarriers; none leaves the echo in"
#define DETECTOR_HELP                                                                              \
    "differential is (12), or (19) with a code; frame estimates the partner's channel from its "   \
    "own decisions"

// The three tables differ in the receiver that they offer, and in what a link can work out.
// clang-format off
#define SHARED_PARAMS                                                                              \
    {FIELD(code), COOP_CHOICE, "none", "Code",                                                     \
     "none is JBD. The others are JBD-DSTC: alamouti, and for BPSK real2 (System I) and real4 "    \
     "(System II).", .choices = "none|alamouti|real2|real4"},                                      \
    {FIELD(psk), COOP_INT, "auto", "PSK order",                                                    \
     "2, 4 or 8. auto is 4, or 2 with a real code.", .min = 2, .max = 8, .flags = COOP_AUTO},      \
    {FIELD(blocks), COOP_INT, "auto", "Blocks",                                                    \
     "M, the OFDM blocks of a frame. The first, or a code's first group, is the reference. auto "  \
     "is 15, or 200 with a code.", .min = 2, .max = 10000, .flags = COOP_AUTO},                    \
    {FIELD(subcarriers), COOP_INT, "64", "Subcarriers", "N, the length of the transform.",         \
     .min = COOP_OFDM_MIN_SUBCARRIERS, .max = COOP_OFDM_MAX_SUBCARRIERS},                          \
    {FIELD(guard), COOP_INT, "0", "Guard carriers", "Empty subcarriers at each edge of the band.", \
     .min = 0, .max = 2046},                                                                       \
    {FIELD(null_dc), COOP_BOOL, "false", "Empty DC", "Leaves the subcarrier at 0 Hz empty."},      \
    {FIELD(waveform), COOP_CHOICE, "auto", "Waveform",                                             \
     "differential is the paper's; pilot sends plain PSK after the reference. auto is "            \
     "differential, except for the coherent detector.", .choices = "differential|pilot",           \
     .flags = COOP_AUTO},                                                                          \
    {FIELD(scramble), COOP_BOOL, "true", "Scramble",                                               \
     "Flips the bits and the reference by a sequence of each user's own, so that equal or "        \
     "constant data do no harm."},                                                                 \
    {FIELD(user), COOP_CHOICE, "a", "User", "Where this block stands: a is user 1, and b user 2.", \
     .choices = "a|b", .flags = COOP_BLOCK_ONLY},                                                  \
    {FIELD(power), COOP_REAL, "1", "User power", "Each user's power on a subcarrier in use.",      \
     .min = 1e-6, .max = 1e6, .flags = COOP_LIVE},                                                 \
    {FIELD(relay), COOP_INT, "1", "Relay number",                                                  \
     "Which of a code's relays this is, from 1. Without a code all do the same.", .min = 1,        \
     .max = COOP_JBD_MAX_RELAYS, .flags = COOP_BLOCK_ONLY, .when = "code=alamouti|real2|real4"},   \
    {FIELD(gain), COOP_CHOICE, "fixed", "Relay gain",                                              \
     "G is 1 when fixed. Otherwise it is 1 over the received power: its average over all fading, " \
     "or as measured over the frame, or on each subcarrier of the frame.",                         \
     .choices = "fixed|average|frame|subcarrier"},                                                 \
    {FIELD(relay_power), COOP_REAL, "1", "Relay power",                                            \
     "P_r: each relay multiplies its samples by the root of P_r G.", .min = 1e-6, .max = 1e6,      \
     .flags = COOP_LIVE},                                                                          \
    {FIELD(rounds), COOP_INT, "2", "Rounds", "Decision-directed rounds of the weighted estimator.",\
     .min = 0, .max = 16, .when = "estimator=weighted"},                                           \
    {FIELD(robust), COOP_BOOL, "false", "Robust",                                                  \
     "Guards the weighted estimator against the chance fits of few blocks or few carriers.",       \
     .when = "estimator=weighted"},                                                                \
    {FIELD(drift), COOP_INT, "3", "Drift order",                                                   \
     "Degree of the polynomial in time with which the weighted estimator and the pilot waveform "  \
     "follow a channel. Each degree needs four more groups in the frame.", .min = 0,               \
     .max = COOP_JBD_MAX_DRIFT},                                                                   \
    {FIELD(window), COOP_INT, "16", "Window",                                                      \
     "Time constant, in groups, of the frame detector's memory of the partner's channel.",         \
     .min = 2, .max = 10000, .when = "detector=frame"},                                            \
    {FIELD(symbols), COOP_BOOL, "false", "Symbol output",                                          \
     "Adds an output with the symbols before slicing.", .flags = COOP_BLOCK_ONLY},                 \
    {FIELD(csi), COOP_BOOL, "false", "Gain output", "Adds an output for the JBD Genie.",           \
     .flags = COOP_BLOCK_ONLY},                                                                    \
    {FIELD(profile), COOP_REALS, "1,0.8,0.6", "Tap profile",                                       \
     "Relative RMS amplitudes of each link's taps, whose total power is 1.", .min = 0, .max = 1e6, \
     .min_count = 1, .max_count = COOP_MAX_LIST},                                                  \
    {FIELD(delay_a), COOP_INTS, "5,3", "Delays of A",                                              \
     "Samples between user A and each relay. A short list repeats.", .min = 0,                     \
     .max = COOP_MULTIPATH_MAX_DELAY, .min_count = 1, .max_count = COOP_JBD_MAX_RELAYS},           \
    {FIELD(delay_b), COOP_INTS, "14,9", "Delays of B", "The same for user B.", .min = 0,           \
     .max = COOP_MULTIPATH_MAX_DELAY, .min_count = 1, .max_count = COOP_JBD_MAX_RELAYS}

#define STAGE_PARAMS                                                                               \
    SHARED_PARAMS,                                                                                 \
    {FIELD(relays), COOP_INT, "2", "Relays", "Relays that send at once.", .min = 1,                \
     .max = COOP_JBD_MAX_RELAYS},                                                                  \
    {FIELD(prefix), COOP_INT, "16", "Cyclic prefix",                                               \
     "Samples; at least the longest delay plus the taps, less 1.", .min = 0,                       \
     .max = COOP_OFDM_MAX_SUBCARRIERS},                                                            \
    COOP_PARAM_SNR(coop_jbd_config, "20", "1 over the noise power, for the average gain only.")
// clang-format on

static const coop_param link_params[] = {
    {FIELD(estimator), COOP_CHOICE, "auto", "Estimator",
     ESTIMATOR_HELP "; genie is told it. auto is genie for the coherent detector, and otherwise "
                    "paper, or weighted with robust.",
     .choices = "paper|weighted|none|genie", .flags = COOP_AUTO},
    {FIELD(detector), COOP_CHOICE, "auto", "Detector",
     DETECTOR_HELP "; coherent is told it. auto is differential, or frame for the pilot waveform.",
     .choices = "differential|frame|coherent", .flags = COOP_AUTO},
    SHARED_PARAMS,
    {FIELD(relays), COOP_INT, "auto", "Relays",
     "Relays that send at once. A code needs 2, or 4 for real4, which is what auto gives.",
     .min = 1, .max = COOP_JBD_MAX_RELAYS, .flags = COOP_AUTO},
    {FIELD(prefix), COOP_INT, "auto", "Cyclic prefix",
     "Samples. auto is the shortest that covers the delays and taps.", .min = 0,
     .max = COOP_OFDM_MAX_SUBCARRIERS, .flags = COOP_AUTO},
    {FIELD(reciprocal), COOP_BOOL, "true", "Reciprocal",
     "Both directions of a link have the same taps."},
    {FIELD(chain_phase), COOP_REAL, "0", "RF-chain phase (deg)",
     "Turns what each relay sends by a random angle up to this, either way, in each frame.",
     .min = 0, .max = 180},
    {FIELD(carrier_offset), COOP_REAL, "0", "Carrier offset",
     "In subcarrier spacings. User A is off by half of this, user B not at all, and the relays by "
     "plus and minus this in turn.",
     .min = -1, .max = 1},
    {FIELD(exchange), COOP_CHOICE, "two-way", "Exchange",
     "one-way gives each user two phases of its own: half the rate, and no echo to estimate.",
     .choices = "two-way|one-way"},
    {FIELD(snr_axis), COOP_CHOICE, "user", "SNR axis",
     "user is Section 5's SNR for two relays, 2 / (3 sigma^2); hop is 1 / sigma^2.",
     .choices = "user|hop"},
    COOP_PARAM_SNR(coop_jbd_config, "20", "As snr_axis says."),
    {0},
};

static const coop_param stage_params[] = {
    {FIELD(estimator), COOP_CHOICE, "weighted", "Estimator", ESTIMATOR_HELP "; genie is told it.",
     .choices = "paper|weighted|none|genie"},
    {FIELD(detector), COOP_CHOICE, "frame", "Detector",
     DETECTOR_HELP "; coherent is told it, and needs users with the pilot waveform.",
     .choices = "differential|frame|coherent"},
    STAGE_PARAMS,
    {0},
};

static const coop_param blind_params[] = {
    {FIELD(estimator), COOP_CHOICE, "weighted", "Estimator", ESTIMATOR_HELP ".",
     .choices = "paper|weighted|none"},
    {FIELD(detector), COOP_CHOICE, "frame", "Detector", DETECTOR_HELP ".",
     .choices = "differential|frame"},
    STAGE_PARAMS,
    {0},
};

static const char *const code_names[] = {"none", "alamouti", "real2", "real4"};

static bool is_real(int code)
{
    return code == COOP_JBD_CODE_REAL2 || code == COOP_JBD_CODE_REAL4;
}

static void replace_auto(int *value, int replacement)
{
    if (*value == COOP_AUTO_INT)
        *value = replacement;
}

static coop_status check_symbols(const coop_jbd_config *c, coop_error *error)
{
    if (c->psk != 2 && c->psk != 4 && c->psk != 8)
        return coop_fail(error, COOP_BAD_PARAMETER, "psk=%d is not allowed: use 2, 4 or 8", c->psk);
    if (is_real(c->code) && c->psk != 2)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "code=%s carries real symbols, not psk=%d: use psk=2", code_names[c->code],
                         c->psk);
    const bool pilot = c->waveform == COOP_JBD_WAVEFORM_PILOT;
    if (pilot && c->detector == COOP_JBD_DETECTOR_DIFFERENTIAL)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "detector=differential cannot read waveform=pilot: use detector=frame");
    if (!pilot && c->detector == COOP_JBD_DETECTOR_COHERENT)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "detector=coherent reads plain PSK: use waveform=pilot");
    return COOP_OK;
}

static coop_status check_frame(const coop_jbd_config *c, coop_error *error)
{
    const coop_ofdm_format format = coop_jbd_ofdm(c);
    if (coop_ofdm_check(&format, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    const int group = coop_jbd_group(c->code), rounded = c->blocks / group * group;
    if (c->blocks < 2 * group)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "blocks=%d is less than two groups of code=%s: use blocks=%d or more",
                         c->blocks, code_names[c->code], 2 * group);
    if (rounded != c->blocks)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "blocks=%d is not a multiple of %d, the group of code=%s: use blocks=%d "
                         "or blocks=%d",
                         c->blocks, group, code_names[c->code], rounded, rounded + group);
    if (coop_jbd_frame_samples(c) > COOP_JBD_MAX_FRAME)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "blocks=%d makes a frame of more than %d samples: use blocks=%d or fewer",
                         c->blocks, COOP_JBD_MAX_FRAME,
                         COOP_JBD_MAX_FRAME / (c->subcarriers + c->prefix) / group * group);
    return COOP_OK;
}

static coop_status check_relays(const coop_jbd_config *c, coop_error *error)
{
    const int group = coop_jbd_group(c->code);
    if (group > 1 && c->relays != group)
        return coop_fail(error, COOP_BAD_PARAMETER, "relays=%d does not fit code=%s: use relays=%d",
                         c->relays, code_names[c->code], group);
    return COOP_OK;
}

static coop_status resolve_stage(void *config, coop_error *error)
{
    coop_jbd_config *c = config;
    const int group = coop_jbd_group(c->code);
    replace_auto(&c->psk, is_real(c->code) ? 2 : 4);
    replace_auto(&c->blocks, group == 1 ? 15 : 200);
    replace_auto(&c->waveform, c->detector == COOP_JBD_DETECTOR_COHERENT
                                   ? COOP_JBD_WAVEFORM_PILOT
                                   : COOP_JBD_WAVEFORM_DIFFERENTIAL);
    if (group > 1 && c->relay > group)
        return coop_fail(error, COOP_BAD_PARAMETER, "relay=%d: code=%s has relays 1 to %d",
                         c->relay, code_names[c->code], group);
    return check_symbols(c, error) != COOP_OK ? COOP_BAD_PARAMETER : check_frame(c, error);
}

static coop_status resolve_prefix(coop_jbd_config *c, coop_error *error)
{
    size_t delay = 0;
    for (int r = 0; r < c->relays; r++)
        for (int user = 0; user < 2; user++)
            delay = coop_max_size(delay, coop_jbd_delay(c, user, r));
    const int needed = (int)delay + c->profile.count - 1;
    if (needed > c->subcarriers)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "a delay of %zu and %d taps need prefix=%d, and so subcarriers=%d or more",
                         delay, c->profile.count, needed, needed);
    replace_auto(&c->prefix, needed);
    if (c->prefix < needed)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "prefix=%d is too short for a delay of %zu and %d taps: use prefix=%d",
                         c->prefix, delay, c->profile.count, needed);
    return COOP_OK;
}

static coop_status resolve_link(void *config, coop_error *error)
{
    coop_jbd_config *c = config;
    replace_auto(&c->relays, c->code == COOP_JBD_CODE_REAL4 ? 4 : 2);
    replace_auto(&c->detector, c->waveform == COOP_JBD_WAVEFORM_PILOT
                                   ? COOP_JBD_DETECTOR_FRAME
                                   : COOP_JBD_DETECTOR_DIFFERENTIAL);
    const bool coherent = c->detector == COOP_JBD_DETECTOR_COHERENT;
    const int blind = c->robust ? COOP_JBD_ESTIMATOR_WEIGHTED : COOP_JBD_ESTIMATOR_PAPER;
    replace_auto(&c->estimator, coherent ? COOP_JBD_ESTIMATOR_GENIE : blind);
    if (c->exchange == COOP_JBD_ONE_WAY)
        c->estimator = COOP_JBD_ESTIMATOR_NONE;
    if (c->carrier_offset != 0 && (coherent || c->estimator == COOP_JBD_ESTIMATOR_GENIE))
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "the genie knows only channels that hold still: use carrier_offset=0");
    if (check_relays(c, error) != COOP_OK || resolve_prefix(c, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    return resolve_stage(c, error);
}

const coop_table coop_jbd_table = {sizeof(coop_jbd_config), link_params, resolve_link};
const coop_table coop_jbd_stage_table = {sizeof(coop_jbd_config), stage_params, resolve_stage};
const coop_table coop_jbd_blind_table = {sizeof(coop_jbd_config), blind_params, resolve_stage};
