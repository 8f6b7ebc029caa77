// SPDX-License-Identifier: GPL-3.0-or-later
// DSTSK on the air. A round is one phase: array 0 listens to the users in the even rounds and
// array 1 in the odd ones, while the other sends. The destination is the beacon, so each relay's
// chips can be timed to arrive there in step. All send at once, each with a code of its own, or
// with chips=1 in turns: each user, and then the array.
#include "dstsk/frames.h"
#include "dstsk/listener.h"
#include "slots/parameters.h"
#include "slots/parcel.h"

#include <coop/fec.h>

#include <string.h>

enum {
    ARRAYS = 2,
    COLUMNS = 2,
    FIRST_RELAY = 1,
    FIRST_USER = FIRST_RELAY + ARRAYS * COLUMNS,
    /// A relay's note has a bit for each user that it will forward, and this far up for each that
    /// it forwards now.
    NOW_SHIFT = 8,
    ALL_RELAYS = (1 << FIRST_USER) - (1 << FIRST_RELAY), ///< as members
    ALL_USERS = (1 << NOW_SHIFT) - 1
};

/// What a relay has decoded in one round.
typedef struct {
    uint32_t round;
    unsigned users;
    uint8_t *bits; ///< of all users, bit by bit in turn
} harvest;

typedef struct {
    coop_network network;
    coop_dstsk_config config;
    coop_dstsk_codebook dpsk, array;
    coop_pool pool;
    coop_parcel parcel;
    size_t data_bits;
    int announce_after, forward_after; ///< rounds
    uint8_t *bits;
    coop_complex *symbols, *chips;
    coop_dstsk_encoder *encoder;
    coop_stage *spreader;
    coop_listener listeners[COOP_DSTSK_MAX_USERS];
    harvest harvests[COOP_NETWORK_MEMORY];
    int ends_sent;
    uint32_t round;          ///< of the users' frames that are being checked
    unsigned wanted, passed; ///< users
} dstsk_node;

static const coop_slots_config *slots_of(const coop_node *node)
{
    return coop_node_config(node, 1);
}

static bool takes_turns(const coop_dstsk_config *c)
{
    return c->chips == 1;
}

static coop_spreading_config code_of(const dstsk_node *d, int code)
{
    if (takes_turns(&d->config))
        return (coop_spreading_config){COOP_CODES_WALSH, 1, 1, 1, 0};
    return (coop_spreading_config){COOP_CODES_GOLD, d->config.chips, 1, 1, code};
}

static uint32_t checksum_of(const coop_dstsk_codebook *array)
{
    uint32_t sum = 0;
    for (int q = 0; q < array->dispersions; q++)
        for (int i = 0; i < 8; i++) {
            const long entry = lrintf(((const float *)array->matrix[q])[i] * 99.7F);
            sum = coop_crc32(sum, &(uint8_t){(uint8_t)entry}, 1);
        }
    return sum;
}

static coop_status configure(coop_dstsk_config *c, const coop_node *node, coop_error *error)
{
    *c = *(const coop_dstsk_config *)coop_node_config(node, 2);
    c->users = slots_of(node)->users;
    c->chips = slots_of(node)->chips;
    if (!takes_turns(c) && c->chips != 31 && c->chips != 63 && c->chips != 127)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "chips=%d is not allowed: it must be 1, 31, 63 or 127", c->chips);
    c->frame_bits = 2 * (int)coop_parcel_bits(coop_node_air(node)->frame_bytes);
    c->dispersions = COOP_AUTO_INT;
    return coop_config_resolve(&coop_dstsk_stage_table, c, error);
}

/// How often a user sends each symbol. When all send at once, its frame lasts as long as an
/// array's.
static size_t repeats_of(const coop_dstsk_config *c)
{
    return takes_turns(c) ? 1 : c->psk;
}

/// Of the longest frame.
static size_t periods_of(const coop_dstsk_config *c)
{
    return COLUMNS * (size_t)c->frame_bits + c->psk;
}

/// Where a user's frame starts in the round's data. The array's comes after the last user's.
static size_t place_of(const coop_dstsk_config *c, int user)
{
    return takes_turns(c) ? user * (coop_dstsk_source_samples(c) + COOP_NETWORK_GUARD) : 0;
}

static void lay_out(const coop_dstsk_config *c, const coop_dstsk_codebook *array,
                    coop_network_layout *layout)
{
    layout->members = FIRST_USER + c->users;
    layout->data_symbols = place_of(c, c->users) + periods_of(c) * c->chips;
    layout->settings = checksum_of(array) + c->psk;
}

static bool measure(const coop_network *network, coop_network_layout *layout)
{
    const dstsk_node *d = (const dstsk_node *)network;
    coop_dstsk_config c;
    if (configure(&c, network->node, NULL) != COOP_OK)
        return false;
    const bool is_same =
        c.matrix_file.text[0] || (c.users == d->config.users && c.matrices == d->config.matrices);
    const coop_dstsk_codebook array = is_same ? d->array : coop_dstsk_codebook_of_array(&c, NULL);
    lay_out(&c, &array, layout);
    return array.slots != 0;
}

static coop_status init(dstsk_node *d, coop_node *node, coop_network_layout layout,
                        coop_node_plan *plan, coop_error *error)
{
    coop_dstsk_config *c = &d->config;
    d->parcel.frame_bytes = coop_node_air(node)->frame_bytes;
    d->data_bits = coop_parcel_bits(d->parcel.frame_bytes);
    if (configure(c, node, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    d->dpsk = coop_dstsk_codebook_dpsk(c->psk, error);
    d->array = coop_dstsk_codebook_of_array(c, error);
    if (!d->dpsk.slots || !d->array.slots)
        return COOP_BAD_PARAMETER;

    const size_t periods = periods_of(c);
    layout.scheme = COOP_AIR_DSTSK;
    layout.measure = measure;
    layout.varied = "frame_bytes users chips psk matrices";
    lay_out(c, &d->array, &layout);
    layout.arrives_on_time = true;
    if (coop_network_init(&d->network, node, &layout, plan, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    d->announce_after = coop_network_delay(&d->network, d->network.round_symbols);
    d->forward_after =
        (d->announce_after + coop_network_delay(&d->network, d->network.data_start)) | 1;
    d->bits = coop_pool_take(&d->pool, d->data_bits, 1);
    d->symbols = coop_pool_take(&d->pool, periods, sizeof *d->symbols);
    d->chips = coop_pool_take(&d->pool, layout.data_symbols, sizeof *d->chips);
    return coop_pool_status(&d->pool, error);
}

static coop_status init_sender(dstsk_node *d, int users, int code, coop_error *error)
{
    const coop_spreading_config spreading = code_of(d, code);
    d->spreader = coop_stage_create(&coop_spreader_stage, &spreading, error);
    d->encoder =
        coop_dstsk_encoder_create(2 * users * d->data_bits, d->config.interleaver_seed, error);
    return d->spreader && d->encoder ? COOP_OK : COOP_FAILED;
}

static void release(void *state)
{
    dstsk_node *d = state;
    for (int i = 0; i < COOP_DSTSK_MAX_USERS; i++)
        coop_listener_release(&d->listeners[i]);
    coop_dstsk_encoder_destroy(d->encoder);
    coop_stage_destroy(d->spreader);
    coop_pool_release(&d->pool);
}

/// Encodes, modulates, repeats each slot, and spreads to chips of power 1.
static bool send(dstsk_node *d, uint32_t round, size_t place, const coop_dstsk_codebook *book,
                 int column, const uint8_t *bits, size_t blocks, size_t repeats)
{
    coop_dstsk_modulate(book, column, coop_dstsk_encode(d->encoder, bits), blocks, d->symbols);
    const size_t periods = book->slots * (blocks + 1) * repeats;
    const float scale = sqrtf((float)(d->config.chips * book->slots));
    for (size_t i = periods; i-- > 0;)
        d->symbols[i] = scale * d->symbols[i / repeats];
    coop_stage_process(d->spreader, periods, (const void *[]){d->symbols}, (void *[]){d->chips});
    return coop_network_send(&d->network, round, (double)place, d->chips,
                             periods * d->config.chips);
}

static int relay_member(uint32_t round, int column)
{
    return FIRST_RELAY + (int)(round % ARRAYS) * COLUMNS + column;
}

static uint16_t source_plan(coop_network *network, uint32_t round)
{
    dstsk_node *d = (dstsk_node *)network;
    const bool is_heard = coop_network_has(network, relay_member(round, 0)) ||
                          coop_network_has(network, relay_member(round, 1));
    network->notice = network->present & ALL_RELAYS ? NULL : "waiting for a relay";
    const coop_frame *frame = is_heard ? coop_network_take(network) : NULL;
    if (!frame)
        return 0;
    d->ends_sent += frame->end;
    coop_parcel_seal(&d->parcel, frame, network->config.user - 1, round, d->bits);
    return send(d, round, place_of(&d->config, network->config.user - 1), &d->dpsk, 0, d->bits,
                d->config.frame_bits / (d->config.psk / 2), repeats_of(&d->config));
}

static void source_step(void *state, coop_node *node)
{
    dstsk_node *d = state;
    coop_network_step(state, node);
    // The destination leaves once it has every user's end, and takes the beacon with it.
    coop_node_counts(node)->done = d->ends_sent > COOP_PARCEL_END_REPEATS ||
                                   (d->ends_sent > 0 && !coop_network_is_locked(&d->network));
}

static coop_status source_init(void *state, coop_node *node, coop_node_plan *plan,
                               coop_error *error)
{
    const coop_slots_config *slots = slots_of(node);
    if (coop_slots_check_number("user", slots->user, slots->users, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    const coop_network_layout layout = {.self = FIRST_USER + slots->user - 1,
                                        .links = 1 << COOP_NETWORK_BEACON,
                                        .works_unranged = true,
                                        .plan = source_plan};
    if (init(state, node, layout, plan, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    return init_sender(state, 1, slots->user - 1, error);
}

static bool relay_accepts(void *context, const uint8_t *bits)
{
    dstsk_node *d = context;
    coop_frame frame;
    memcpy(d->bits, bits, d->data_bits);
    return coop_parcel_open(&d->parcel, d->bits, __builtin_ctz(d->wanted), d->round, &frame) !=
           COOP_PARCEL_BAD;
}

static void relay_hear(coop_network *network, uint32_t round)
{
    dstsk_node *d = (dstsk_node *)network;
    if (relay_member(round, (network->config.relay - 1) % COLUMNS) != network->layout.self)
        return;
    harvest *h = &d->harvests[round % COOP_NETWORK_MEMORY];
    const int users = d->config.users;
    h->round = d->round = round;
    h->users = 0;
    memset(h->bits, 0, users * d->data_bits);
    for (int k = 0; k < users; k++) {
        // Users cannot arrive in step at every relay, so each is read at its own probe's delay.
        coop_listener *l = &d->listeners[k];
        const int member = FIRST_USER + k, note = coop_network_note(network, member, round);
        const double place = (double)place_of(&d->config, k) + network->peers[member].lateness;
        if (note == 0 || !coop_network_heard_lately(network, member, round) ||
            !coop_network_read(network, round, place, d->chips, coop_listener_chips(l)))
            continue;
        d->wanted = 1U << k;
        l->noise_power = network->peers[member].noise_power;
        const bool is_good = coop_listener_hear(l, d->chips, relay_accepts, d);
        coop_node_show_steps(network->node, member, l->heard, l->slots);
        if (!is_good) {
            coop_node_counts(network->node)->frames_bad += note > 0;
            continue;
        }
        coop_network_note_progress(network);
        h->users |= d->wanted;
        coop_dstsk_put_user(l->bits, k, users, h->bits, d->data_bits);
    }
}

static unsigned users_heard(const dstsk_node *d, uint32_t round)
{
    const harvest *h = &d->harvests[round % COOP_NETWORK_MEMORY];
    return h->round == round ? h->users : 0;
}

/// Two relays that encode different bits spoil each other, so the one with less gives way.
static bool gives_way(const dstsk_node *d, uint32_t heard_in)
{
    const int column = (d->network.config.relay - 1) % COLUMNS;
    const int note = coop_network_note(&d->network, relay_member(heard_in, !column),
                                       heard_in + d->announce_after);
    const unsigned ours = users_heard(d, heard_in), theirs = note < 0 ? 0 : note & ALL_USERS;
    return theirs != ours && __builtin_popcount(theirs) + column > __builtin_popcount(ours);
}

static uint16_t relay_plan(coop_network *network, uint32_t round)
{
    dstsk_node *d = (dstsk_node *)network;
    const uint32_t heard_in = round - d->forward_after;
    unsigned users = users_heard(d, heard_in);
    if (!users || gives_way(d, heard_in) ||
        !send(d, round, place_of(&d->config, d->config.users), &d->array,
              (network->config.relay - 1) % COLUMNS,
              d->harvests[heard_in % COOP_NETWORK_MEMORY].bits, d->config.frame_bits, 1))
        users = 0;
    d->harvests[heard_in % COOP_NETWORK_MEMORY].users = 0;
    coop_node_counts(network->node)->frames_sent += __builtin_popcount(users);
    return users_heard(d, round - d->announce_after) | users << NOW_SHIFT;
}

static coop_status relay_init(void *state, coop_node *node, coop_node_plan *plan, coop_error *error)
{
    dstsk_node *d = state;
    const int relay = slots_of(node)->relay - 1, users = slots_of(node)->users;
    const coop_network_layout layout = {
        .self = FIRST_RELAY + relay, .links = ~ALL_RELAYS, .plan = relay_plan, .hear = relay_hear};
    if (init(d, node, layout, plan, error) != COOP_OK ||
        init_sender(d, users, users + relay / COLUMNS, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    for (int k = 0; k < users; k++) {
        const coop_spreading_config code = code_of(d, k);
        if (coop_listener_init(&d->listeners[k], &d->dpsk, &d->config, d->config.frame_bits, &code,
                               repeats_of(&d->config), error) != COOP_OK)
            return COOP_BAD_PARAMETER;
    }
    for (int i = 0; i < COOP_NETWORK_MEMORY; i++)
        d->harvests[i].bits = coop_pool_take(&d->pool, users, d->data_bits);
    return coop_pool_status(&d->pool, error);
}

/// Gives each wanted user's frame that passes its check.
static bool destination_accepts(void *context, const uint8_t *bits)
{
    dstsk_node *d = context;
    const int users = d->config.users;
    for (int k = 0; k < users; k++) {
        coop_dstsk_get_user(bits, k, users, d->bits, d->data_bits);
        coop_frame frame;
        if (coop_parcel_open(&d->parcel, d->bits, k, d->round, &frame) == COOP_PARCEL_FRAME) {
            coop_network_give(&d->network, &frame);
            d->passed |= 1U << k;
        }
    }
    return d->passed != 0 && (d->wanted & ~d->passed) == 0;
}

static void destination_hear(coop_network *network, uint32_t round)
{
    dstsk_node *d = (dstsk_node *)network;
    d->round = round - d->forward_after;
    d->wanted = d->passed = 0;
    bool is_unsure = false;
    coop_listener *l = &d->listeners[d->round % ARRAYS];
    l->noise_power = 0;
    for (int column = 0; column < COLUMNS; column++) {
        const int member = relay_member(d->round, column);
        const int note = coop_network_note(network, member, round);
        d->wanted |= note < 0 ? 0 : note >> NOW_SHIFT;
        is_unsure |= note < 0 && coop_network_heard_lately(network, member, round);
        if (coop_network_heard_lately(network, member, round))
            l->noise_power = fmax(l->noise_power, network->peers[member].noise_power);
    }
    const double place = (double)place_of(&d->config, d->config.users);
    if ((d->wanted || is_unsure) &&
        coop_network_read(network, round, place, d->chips, coop_listener_chips(l)))
        coop_listener_hear(l, d->chips, destination_accepts, d);
    coop_node_counts(network->node)->frames_bad += __builtin_popcount(d->wanted & ~d->passed);
}

static coop_status destination_init(void *state, coop_node *node, coop_node_plan *plan,
                                    coop_error *error)
{
    dstsk_node *d = state;
    const coop_network_layout layout = {
        .self = COOP_NETWORK_BEACON, .links = ALL_RELAYS, .hear = destination_hear};
    if (init(d, node, layout, plan, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    const int users = d->config.users;
    for (int array = 0; array < ARRAYS; array++) {
        const coop_spreading_config code = code_of(d, users + array);
        if (coop_listener_init(&d->listeners[array], &d->array, &d->config,
                               (size_t)users * d->config.frame_bits, &code, 1, error) != COOP_OK)
            return COOP_BAD_PARAMETER;
    }
    return COOP_OK;
}

#define AGREED "psk matrices matrix_file"
#define DECODING " window algorithm inner_iterations outer_iterations"

static const coop_param air_params[] = {COOP_SLOTS_AIR_PARAMS("52", 900), {0}};
static const coop_table air_table = {sizeof(coop_air_config), air_params, coop_slots_resolve_air};

#define DSTSK_NODE(role_name, title_word, air_names, slots_names, scheme_names)                    \
    .name = "dstsk_" #role_name "_node", .scheme = "dstsk", .role = #role_name,                    \
    .title = "DSTSK " title_word " Node", .group = "On the Air",                                   \
    .senders = "destination relay1 relay2 relay3 relay4 user1 user2 user3 user4 user5",            \
    .parts = {{&air_table, COOP_SLOTS_AIR_NAMES air_names COOP_AIR_TUNING_NAMES},                  \
              {&coop_slots_table, slots_names},                                                    \
              {&coop_dstsk_stage_table, scheme_names}},                                            \
    .listens = true, .transmits = true

const coop_node_class coop_dstsk_source_node = {
    DSTSK_NODE(source, "Source", " tail whole_pdus", "user users chips " COOP_SLOTS_SENDER_NAMES,
               AGREED),
    .doc = "One user. It follows the destination's beacon, and sends PDUs as spread DPSK in every "
           "round in which an array listens.",
    .takes = true,
    .behaviour = &(const coop_role){sizeof(dstsk_node), .init = source_init, .step = source_step,
                                    .burst = coop_network_burst, .overflow = coop_network_overflow,
                                    .release = release}};

const coop_node_class coop_dstsk_relay_node = {
    DSTSK_NODE(relay, "Relay", "", "relay users chips " COOP_SLOTS_SENDER_NAMES, AGREED DECODING),
    .doc = "Relays 1 and 2 are the first array, and 3 and 4 the second. Each decodes the users in "
           "every other round, and in the rounds between sends its column of the DSTSK blocks.",
    .symbols = "the phase steps of one user's frame, once it is despread",
    .behaviour = &(const coop_role){sizeof(dstsk_node), .init = relay_init, COOP_NETWORK_ROLE,
                                    .release = release}};

const coop_node_class coop_dstsk_destination_node = {
    DSTSK_NODE(destination, "Destination", " whole_pdus", "users chips " COOP_SLOTS_NAMES,
               AGREED DECODING),
    .doc = "Sends the beacon, and decodes the two arrays in turn. Each PDU names its user.",
    .gives = true,
    .behaviour = &(const coop_role){sizeof(dstsk_node), .init = destination_init, COOP_NETWORK_ROLE,
                                    .release = release}};
