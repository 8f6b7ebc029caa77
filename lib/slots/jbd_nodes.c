// SPDX-License-Identifier: GPL-3.0-or-later
// JBD on the air. In each round both users send at once, and then all relays send at once what
// they heard a fixed number of rounds before. The first relay is the beacon.
#include "jbd/model.h"
#include "slots/jbd_coding.h"
#include "slots/parameters.h"
#include "slots/parcel.h"

/// The members are the first relay, the users, and the other relays.
enum { USERS = 2, BOTH_USERS = 0x6 };

/// What a user sent in one round, or what a relay made of it.
typedef struct {
    bool filled;
    uint32_t round;
    void *items;
} record;

typedef struct {
    coop_network network;
    coop_jbd_config config;
    coop_pool pool;
    size_t frame_symbols;
    double downlink; ///< where it starts
    double early;    ///< frames are read this early, which puts a pulse's precursor in the prefix
    int forward_after;
    size_t record_count; ///< a power of 2
    record records[COOP_NETWORK_MEMORY];
    coop_complex *samples;
    coop_stage *sender;

    // A user's alone.
    coop_stage *receiver;
    coop_jbd_coding coding;
    coop_parcel parcel;
    uint8_t *data, *decided;
    coop_complex *symbols;
    int ends_sent;
    bool was_complete, partner_ended;
} jbd_node;

static int user_member(int user)
{
    return COOP_NETWORK_BEACON + 1 + user;
}

static record *record_of(jbd_node *j, uint32_t round)
{
    return &j->records[round % j->record_count];
}

static bool holds(const record *r, uint32_t round)
{
    return r->filled && r->round == round;
}

static coop_status configure(coop_jbd_config *c, const coop_node *node, coop_error *error)
{
    const coop_slots_config *slots = coop_node_config(node, 1);
    *c = *(const coop_jbd_config *)coop_node_config(node, 2);
    if (c->psk > 4)
        return coop_fail(error, COOP_BAD_PARAMETER, "psk=8 is not allowed on the air: use 2 or 4");
    if (coop_slots_check_number("user", slots->user, USERS, error) != COOP_OK ||
        coop_slots_check_number("relay", slots->relay, slots->relays, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    c->user = slots->user - 1;
    c->relay = slots->relay;
    c->null_dc = c->symbols = true;
    c->gain = COOP_JBD_GAIN_FRAME;
    const coop_ofdm_format format = coop_jbd_ofdm(c);
    if (coop_ofdm_check(&format, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    c->blocks = coop_jbd_coding_blocks(c, coop_parcel_bits(coop_node_air(node)->frame_bytes));
    return coop_config_resolve(&coop_jbd_blind_table, c, error);
}

static coop_status init(jbd_node *j, coop_node *node, coop_network_layout layout,
                        coop_node_plan *plan, coop_error *error)
{
    const coop_jbd_config *c = &j->config;
    if (configure(&j->config, node, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    j->frame_symbols = coop_jbd_frame_samples(c);
    j->downlink = (double)(j->frame_symbols + COOP_NETWORK_GUARD + c->prefix);
    j->early = fmin(floor(c->prefix / 4.0), COOP_BURST_PULSE_SPAN);
    layout.scheme = COOP_AIR_JBD;
    layout.members = ((const coop_slots_config *)coop_node_config(node, 1))->relays + USERS;
    layout.data_symbols = (size_t)j->downlink + j->frame_symbols;
    layout.settings = c->code + 4 * (c->psk + 8 * (c->waveform + 2U * c->guard));
    if (coop_network_init(&j->network, node, &layout, plan, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    j->forward_after = coop_network_delay(&j->network, j->network.round_symbols);
    // A user plans up to that many rounds ahead, and hears its echo that many later.
    for (j->record_count = 1; j->record_count < 2U * j->forward_after + 2;)
        j->record_count *= 2;
    j->samples = coop_pool_take(&j->pool, j->frame_symbols, sizeof *j->samples);
    return coop_pool_status(&j->pool, error);
}

static void release(void *state)
{
    jbd_node *j = state;
    coop_stage_destroy(j->sender);
    coop_stage_destroy(j->receiver);
    coop_jbd_coding_release(&j->coding);
    coop_pool_release(&j->pool);
}

static bool has_partner(const jbd_node *j)
{
    return coop_network_has(&j->network, user_member(!j->config.user));
}

static uint16_t user_plan(coop_network *network, uint32_t round)
{
    jbd_node *j = (jbd_node *)network;
    // A node that joins can spoil a frame, so the data waits until all have joined once.
    j->was_complete |= network->present == (1U << network->layout.members) - 1;
    network->notice = !has_partner(j)    ? "waiting for the other user"
                      : !j->was_complete ? "waiting for a relay: lower relays if there are fewer"
                                         : NULL;
    const coop_frame *frame = !network->notice ? coop_network_take(network) : NULL;
    j->ends_sent += frame && frame->end && j->ends_sent <= COOP_PARCEL_END_REPEATS;
    record *own = record_of(j, round);
    own->round = round;
    own->filled = !network->notice;
    coop_parcel_seal(&j->parcel, frame, j->config.user, round, j->data);
    coop_jbd_coding_encode(&j->coding, j->data, own->items);
    coop_stage_process(j->sender, 1, (const void *[]){own->items}, (void *[]){j->samples});
    return coop_network_send(network, round, 0, j->samples, j->frame_symbols);
}

static void user_hear(coop_network *network, uint32_t round)
{
    jbd_node *j = (jbd_node *)network;
    const uint32_t sent_in = round - j->forward_after;
    // If it sent nothing then, the receiver finds no echo of these older bits, which is right.
    const record *own = record_of(j, sent_in);
    if (!coop_network_read(network, round, j->downlink - j->early, j->samples, j->frame_symbols))
        return;
    coop_stage_process(j->receiver, 1, (const void *[]){j->samples, own->items},
                       (void *[]){j->decided, j->symbols});
    coop_jbd_coding_decode(&j->coding, j->decided, j->symbols, j->data);
    coop_frame frame;
    const coop_parcel_content content =
        coop_parcel_open(&j->parcel, j->data, !j->config.user, sent_in, &frame);
    if (content == COOP_PARCEL_FRAME) {
        coop_network_give(network, &frame);
        j->partner_ended = frame.end;
    }
    coop_node_counts(network->node)->frames_bad +=
        content == COOP_PARCEL_BAD && holds(own, sent_in) && !j->partner_ended;
}

static void user_step(void *state, coop_node *node)
{
    jbd_node *j = state;
    coop_network_step(state, node);
    coop_node_counts(node)->done = j->partner_ended && (j->ends_sent > COOP_PARCEL_END_REPEATS ||
                                                        (j->ends_sent > 0 && !has_partner(j)));
}

static coop_status user_init(void *state, coop_node *node, coop_node_plan *plan, coop_error *error)
{
    jbd_node *j = state;
    const coop_slots_config *slots = coop_node_config(node, 1);
    const coop_network_layout layout = {.self = user_member(slots->user - 1),
                                        .links = ~BOTH_USERS,
                                        .plan = user_plan,
                                        .hear = user_hear};
    j->parcel.frame_bytes = coop_node_air(node)->frame_bytes;
    const size_t data_bits = coop_parcel_bits(j->parcel.frame_bytes);
    if (init(j, node, layout, plan, error) != COOP_OK ||
        coop_jbd_coding_init(&j->coding, &j->config, data_bits, error) != COOP_OK ||
        !(j->sender = coop_stage_create(&coop_jbd_user_stage, &j->config, error)) ||
        !(j->receiver = coop_stage_create(&coop_jbd_receiver_stage, &j->config, error)))
        return COOP_BAD_PARAMETER;
    j->data = coop_pool_take(&j->pool, data_bits, 1);
    j->decided = coop_pool_take(&j->pool, j->coding.frame_bits, 1);
    j->symbols = coop_pool_take(&j->pool, coop_jbd_frame_symbols(&j->config), sizeof *j->symbols);
    for (size_t i = 0; i < j->record_count; i++)
        j->records[i].items = coop_pool_take(&j->pool, j->coding.frame_bits, 1);
    return coop_pool_status(&j->pool, error);
}

static void relay_hear(coop_network *network, uint32_t round)
{
    jbd_node *j = (jbd_node *)network;
    record *answer = record_of(j, round);
    answer->round = round;
    // Without a user it would send its own noise at full power.
    answer->filled = (coop_network_heard_lately(network, user_member(0), round) ||
                      coop_network_heard_lately(network, user_member(1), round)) &&
                     coop_network_read(network, round, -j->early, j->samples, j->frame_symbols);
    if (answer->filled)
        coop_stage_process(j->sender, 1, (const void *[]){j->samples},
                           (void *[]){answer->items, NULL});
}

static uint16_t relay_plan(coop_network *network, uint32_t round)
{
    jbd_node *j = (jbd_node *)network;
    record *answer = record_of(j, round - j->forward_after);
    const bool is_sent =
        holds(answer, round - j->forward_after) &&
        coop_network_send(network, round, j->downlink, answer->items, j->frame_symbols);
    answer->filled = false;
    if (is_sent) {
        coop_node_counts(network->node)->frames_sent++;
        coop_network_note_progress(network);
    }
    return is_sent;
}

static coop_status relay_init(void *state, coop_node *node, coop_node_plan *plan, coop_error *error)
{
    jbd_node *j = state;
    const coop_slots_config *slots = coop_node_config(node, 1);
    const coop_network_layout layout = {.self = slots->relay == 1 ? COOP_NETWORK_BEACON
                                                                  : USERS + slots->relay - 1,
                                        .links = BOTH_USERS,
                                        .plan = relay_plan,
                                        .hear = relay_hear};
    if (init(j, node, layout, plan, error) != COOP_OK ||
        !(j->sender = coop_stage_create(&coop_jbd_relay_stage, &j->config, error)))
        return COOP_BAD_PARAMETER;
    for (size_t i = 0; i < j->record_count; i++)
        j->records[i].items = coop_pool_take(&j->pool, j->frame_symbols, sizeof(coop_complex));
    return coop_pool_status(&j->pool, error);
}

#define JBD_NODE(role_name, title_word, scheme_names)                                              \
    .name = "jbd_" #role_name "_node", .scheme = "jbd", .role = #role_name,                        \
    .title = "JBD " title_word " Node", .group = "On the Air",                                     \
    .senders = "relay1 user1 user2 relay2 relay3 relay4",                                          \
    .parts = {{&coop_jbd_air_table, COOP_SLOTS_AIR_NAMES},                                         \
              {&coop_slots_table, #role_name " relays " COOP_SLOTS_SENDER_NAMES},                  \
              {&coop_jbd_blind_table, "code psk subcarriers prefix guard waveform" scheme_names}}, \
    .listens = true, .transmits = true

const coop_node_class coop_jbd_user_node = {
    JBD_NODE(user, "User", " estimator detector drift"),
    .doc = "User 1 or 2. It follows the first relay's beacon, sends its PDUs at the same time as "
           "the other user, and finds that user's PDUs under its own echo.",
    .takes = true, .gives = true,
    .behaviour = &(const coop_role){sizeof(jbd_node), .init = user_init, .step = user_step,
                                    .burst = coop_network_burst, .overflow = coop_network_overflow,
                                    .release = release}};

const coop_node_class coop_jbd_relay_node = {
    JBD_NODE(relay, "Relay", ""),
    .doc = "Amplifies the sum of both users without deciding it, and sends it at the same time as "
           "the other relays. Relay 1 also sends the beacon.",
    .behaviour = &(const coop_role){sizeof(jbd_node), .init = relay_init, COOP_NETWORK_ROLE,
                                    .release = release}};
