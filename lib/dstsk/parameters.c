// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/common_params.h"
#include "core/support.h"
#include "dstsk/sets.h"
#include "modem/spreading_params.h"

#include <coop/channel.h>
#include <coop/fec.h>

#define FIELD(member) COOP_FIELD(coop_dstsk_config, member)

// The link and the stages give `frame_bits` and `snr_db` different defaults, so each has a table.
// clang-format off
#define SHARED_PARAMS                                                                              \
    {FIELD(users), COOP_INT, "4", "Users", "K. Each codeword of an array has as many bits.",       \
     .min = 1, .max = COOP_DSTSK_MAX_USERS},                                                       \
    {FIELD(psk), COOP_INT, "2", "Source PSK", "2 for DBPSK at the sources, or 4 for DQPSK.",       \
     .min = 2, .max = 4},                                                                          \
    {FIELD(antennas), COOP_INT, "1", "Antennas", "Receive antennas at the destination.",           \
     .min = 1, .max = COOP_DSTSK_MAX_ANTENNAS},                                                    \
    {FIELD(relays), COOP_INT, "2", "Relays per array",                                             \
     "Two relays send DSTSK. One sends DPSK with 2^users phases.",                                 \
     .min = 1, .max = COOP_DSTSK_MAX_RELAYS},                                                      \
    {FIELD(doppler), COOP_REAL, "0.01", "Doppler",                                                 \
     "The largest Doppler shift, in cycles per DSTSK block or DPSK symbol.",                       \
     .min = 0, .max = COOP_MAX_DOPPLER, .flags = COOP_LIVE},                                       \
    {FIELD(interference), COOP_BOOL, "true", "Interference",                                       \
     "A relay hears the other users and the other array through its despreaders."},                \
    {FIELD(matrices), COOP_CHOICE, "paper", "Matrices",                                            \
     "The built-in dispersion matrices: paper has the determinants of Table II, determinant the "  \
     "largest that we found, and bound the lowest bound on the bit error rate. auto is bound "     \
     "from 16 frame_bits on, and paper below.",                                                    \
     .choices = "paper|determinant|bound|auto"},                                                   \
    {FIELD(dispersions), COOP_INT, "auto", "Matrix count",                                         \
     "Q, a power of 2 below 2^users; the PSK has 2^users / Q phases. auto takes the best for the " \
     "matrices, or what the file has.",                                                            \
     .min = 1, .max = COOP_DSTSK_MAX_DISPERSIONS, .flags = COOP_AUTO},                             \
    {FIELD(matrix_file), COOP_TEXT, "", "Matrix file",                                             \
     "A file from gr_coop design dstsk, which replaces the built-in matrices."},                   \
    {FIELD(window), COOP_INT, "4", "Window", "Blocks that the detector looks at together.",        \
     .min = 2, .max = COOP_DSTSK_MAX_WINDOW},                                                      \
    {FIELD(detector), COOP_CHOICE, "fastest", "Detector",                                          \
     "sphere searches a tree, exhaustive scores every sequence from cached tables, and fastest "   \
     "chooses between them. tracking follows the fading with Kalman filters, and has no use for "  \
     "window or algorithm. strongest is tracking in place of log-map on a window of 4, given "     \
     "500 blocks or more, 4 phases or fewer and a doppler up to 0.06, and otherwise fastest.",     \
     .choices = "fastest|sphere|exhaustive|tracking|strongest"},                                   \
    {FIELD(algorithm), COOP_CHOICE, "max-log", "Detector algorithm",                               \
     "log-map needs the exhaustive form. strongest is log-map where that form is used, and "       \
     "max-log elsewhere.",                                                                         \
     .choices = "max-log|log-map|strongest"},                                                      \
    {FIELD(budget), COOP_INT, "2000", "Node budget",                                               \
     "The most nodes that the sphere search expands in one window.",                               \
     .min = 1, .max = 2e6, .when = "detector=fastest|sphere|strongest"},                           \
    {FIELD(clip), COOP_REAL, "12", "LLR limit",                                                    \
     "Limits the detector's extrinsic LLRs, and with them the sphere's radius.",                   \
     .min = 0, .max = 1e6, .flags = COOP_ABOVE_MIN},                                               \
    {FIELD(inner_iterations), COOP_INT, "2", "Inner iterations",                                   \
     "Exchanges between the detector and the URC in each outer iteration.", .min = 1, .max = 8},   \
    {FIELD(outer_iterations), COOP_INT, "4", "Outer iterations", "Exchanges with the RSC.",        \
     .min = 1, .max = COOP_DSTSK_MAX_ITERATIONS},                                                  \
    {FIELD(early_stop), COOP_BOOL, "true", "Stop early",                                           \
     "Ends a frame's iterations once the decoder is sure of every bit."},                          \
    {FIELD(interleaver_seed), COOP_SEED, "1", "Interleaver seed",                                  \
     "Draws the two interleavers. Both ends need the same."},                                      \
    COOP_PARAMS_SPREADING(coop_dstsk_config)
// clang-format on

#define CHECK_HELP                                                                                 \
    "crc turns the last 32 data bits of each user's frame into a CRC. Decoders then iterate "      \
    "until it matches, and a relay that fails leaves the frame to the other one."
#define OUTER_CODE_HELP                                                                            \
    "four-state is the paper's RSC (1, 5/7). two-state is (1, 1/3), with which the iterations "    \
    "converge at a lower SNR, given long frames and enough of them."

/// From this many coded bits on, a CRC takes at most 3.2% of the data, and the interleavers make up
/// for the short distance of the two-state code.
enum { LONG_FRAME_BITS = 2000, ENOUGH_OUTER_ITERATIONS = 4 };
/// The bound averages over all labels, of which a tiny frame can send only a few.
enum { LEAST_BITS_FOR_BOUND = 16 };

static const coop_param stage_params[] = {
    {FIELD(frame_bits), COOP_INT, "1000", "Frame bits",
     "Coded bits per user and frame, an even number. Half as many are data.", .min = 2,
     .max = COOP_DSTSK_MAX_CODED_BITS},
    SHARED_PARAMS,
    COOP_PARAM_SNR(coop_dstsk_config, "10",
                   "The noise power of each despread sample is 10^(-SNR/10)."),
    {FIELD(gain), COOP_REAL, "1", "Path gain",
     "The mean power of the wanted signal in each despread sample.", .min = 1e-12, .max = 1e12,
     .flags = COOP_LIVE},
    {FIELD(array_gain), COOP_REAL, "1", "Gain between arrays",
     "The mean power of the other array's signal before despreading.", .min = 0, .max = 1e12,
     .flags = COOP_LIVE, .when = "interference=true"},
    {FIELD(column), COOP_INT, "0", "Column", "0 for relay 1 of its array, and 1 for relay 2.",
     .min = 0, .max = COOP_DSTSK_MAX_RELAYS - 1},
    {FIELD(arrays), COOP_INT, "1", "Arrays", "Two arrays take turns, frame by frame.", .min = 1,
     .max = 2},
    {FIELD(listen), COOP_CHOICE, "every", "Frames heard",
     "The first array hears the sources' even frames, which begin with the very first, and the "
     "second array the odd ones.",
     .choices = "every|even|odd"},
    {FIELD(modulation), COOP_CHOICE, "dpsk", "Modulation",
     "dpsk has psk phases, and dstsk has 2^users codewords.", .choices = "dpsk|dstsk"},
    {FIELD(priors), COOP_BOOL, "false", "Prior input", "Adds an input of a priori LLRs."},
    {FIELD(decisions), COOP_BOOL, "true", "Decision outputs",
     "Adds an output of decoded bits for each user."},
    COOP_PARAM_SEED(coop_dstsk_config),
    COOP_PARAM_STREAM(coop_dstsk_config),
    {FIELD(check), COOP_CHOICE, "none", "Frame check", CHECK_HELP, .choices = "none|crc"},
    {FIELD(outer_code), COOP_CHOICE, "four-state", "Outer code", OUTER_CODE_HELP,
     .choices = "four-state|two-state"},
    {0},
};

static const coop_param link_params[] = {
    {FIELD(hop), COOP_CHOICE, "all", "Hop",
     "all is the whole system. first and second are one hop alone. direct sends the array's frame "
     "from where the sources are, without relaying.",
     .choices = "all|first|second|direct"},
    {FIELD(frame_bits), COOP_INT, "10000", "Frame bits",
     "Coded bits in a source's frame, an even number; an array's frame holds those of all users. "
     "With hop=second it is the array's frame, rounded down to an even share for each user.",
     .min = 2, .max = COOP_DSTSK_MAX_CODED_BITS},
    {FIELD(distance), COOP_REAL, "auto", "Source-relay distance",
     "As a share of the way to the destination. auto is 0.51 for DBPSK and 0.4 for DQPSK.",
     .min = 0.01, .max = 0.99, .flags = COOP_AUTO},
    {FIELD(array_distance), COOP_REAL, "0.25", "Distance between arrays", "In the same unit.",
     .min = 0.01, .max = 10},
    {FIELD(path_loss), COOP_REAL, "3", "Path-loss exponent",
     "Power falls with this power of the distance.", .min = 0, .max = 5},
    SHARED_PARAMS,
    COOP_PARAM_SNR(coop_dstsk_config, "0", "1/N0, or the received SNR of a hop alone."),
    {FIELD(check), COOP_CHOICE, "none", "Frame check",
     CHECK_HELP " auto is crc where there are relays and frame_bits is 2000 or more.",
     .choices = "none|crc|auto"},
    {FIELD(outer_code), COOP_CHOICE, "four-state", "Outer code",
     OUTER_CODE_HELP " auto takes it from 2000 frame_bits and 4 outer iterations on.",
     .choices = "four-state|two-state|auto"},
    {0},
};

/// `users` share frame_bits.
static coop_status check_room_for_crc(const coop_dstsk_config *c, int users, coop_error *error)
{
    const int least = 2 * (COOP_CRC_BITS + 1) * users;
    if (c->check != COOP_DSTSK_CRC || c->frame_bits >= least)
        return COOP_OK;
    return coop_fail(error, COOP_BAD_PARAMETER,
                     "frame_bits=%d is not allowed with check=crc: it must be at least %d",
                     c->frame_bits, least);
}

static coop_status resolve_stage(void *config, coop_error *error)
{
    coop_dstsk_config *c = config;
    if (c->psk == 3)
        return coop_fail(error, COOP_BAD_PARAMETER, "psk=3 is not allowed: it must be 2 or 4");
    if (c->frame_bits % 2)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "frame_bits=%d is not allowed: the code has rate 1/2, so it must be even",
                         c->frame_bits);
    if (check_room_for_crc(c, 1, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    c->chips = coop_resolve_chips(c->codes, c->chips);
    if (c->matrices == COOP_DSTSK_AUTO_MATRICES)
        c->matrices = c->frame_bits < LEAST_BITS_FOR_BOUND ? COOP_DSTSK_PAPER : COOP_DSTSK_BOUND;
    // This runs at each turn of a slider, so it leaves the file alone.
    if (c->dispersions == COOP_AUTO_INT && !c->matrix_file.text[0])
        c->dispersions = coop_dstsk_best_dispersions(c->matrices, c->users);
    return COOP_OK;
}

static void choose_code(coop_dstsk_config *c)
{
    const bool is_long = c->frame_bits >= LONG_FRAME_BITS;
    const bool has_relays = c->hop == COOP_DSTSK_ALL || c->hop == COOP_DSTSK_FIRST;
    if (c->check == COOP_DSTSK_AUTO_CHECK)
        c->check = is_long && has_relays ? COOP_DSTSK_CRC : COOP_DSTSK_NO_CHECK;
    if (c->outer_code == COOP_DSTSK_AUTO_STATES)
        c->outer_code = is_long && c->outer_iterations >= ENOUGH_OUTER_ITERATIONS
                            ? COOP_DSTSK_TWO_STATES
                            : COOP_DSTSK_FOUR_STATES;
}

static coop_status resolve_link(void *config, coop_error *error)
{
    coop_dstsk_config *c = config;
    if (isnan(c->distance))
        c->distance = c->psk == 2 ? 0.51 : 0.4;
    if (c->hop == COOP_DSTSK_SECOND) {
        if (c->frame_bits < 2 * c->users)
            return coop_fail(error, COOP_BAD_PARAMETER,
                             "frame_bits=%d is not allowed with hop=second and users=%d: it must "
                             "be at least %d",
                             c->frame_bits, c->users, 2 * c->users);
        if (check_room_for_crc(c, c->users, error) != COOP_OK)
            return COOP_BAD_PARAMETER;
        c->frame_bits -= c->frame_bits % (2 * c->users);
    }
    choose_code(c);
    if (resolve_stage(c, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    const coop_dstsk_codebook book = coop_dstsk_codebook_of_array(c, error);
    c->dispersions = book.dispersions;
    return book.slots ? COOP_OK : COOP_BAD_PARAMETER;
}

const coop_table coop_dstsk_stage_table = {sizeof(coop_dstsk_config), stage_params, resolve_stage};
const coop_table coop_dstsk_table = {sizeof(coop_dstsk_config), link_params, resolve_link};
