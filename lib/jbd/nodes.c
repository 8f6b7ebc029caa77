// SPDX-License-Identifier: GPL-3.0-or-later
// JBD on the air. In each round both users send at once, and then all relays send at once what
// they heard a fixed number of rounds before. The first relay is the beacon.
#include "jbd/coding.h"
#include "jbd/model.h"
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

static size_t downlink_of(const coop_jbd_config *c)
{
    return coop_jbd_frame_samples(c) + COOP_NETWORK_GUARD + c->prefix;
}

static void lay_out(const coop_jbd_config *c, const coop_node *node, coop_network_layout *layout)
{
    layout->members = ((const coop_slots_config *)coop_node_config(node, 1))->relays + USERS;
    layout->data_symbols = downlink_of(c) + coop_jbd_frame_samples(c);
    layout->settings = c->code + 4 * (c->psk + 8 * (c->waveform + 2U * c->guard));
}

static bool measure(const coop_network *network, coop_network_layout *layout)
{
    coop_jbd_config c;
    if (configure(&c, network->node, NULL) != COOP_OK)
        return false;
    lay_out(&c, network->node, layout);
    return true;
}

static coop_status init(jbd_node *j, coop_node *node, coop_network_layout layout,
                        coop_node_plan *plan, coop_error *error)
{
    const coop_jbd_config *c = &j->config;
    if (configure(&j->config, node, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    j->frame_symbols = coop_jbd_frame_samples(c);
    j->downlink = (double)downlink_of(c);
    j->early = fmin(floor(c->prefix / 4.0), COOP_BURST_PULSE_SPAN);
    layout.scheme = COOP_AIR_JBD;
    layout.measure = measure;
    layout.varied = "frame_bytes relays code psk subcarriers prefix guard waveform";
    lay_out(c, node, &layout);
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

/// Why a user holds its data back, or NULL. A node that joins can spoil a frame, so the data waits
/// until all have joined once.
static const char *reason_to_wait(jbd_node *j)
{
    const unsigned everyone = (1U << j->network.layout.members) - 1;
    j->was_complete |= j->network.present == everyone;
    if (!has_partner(j))
        return "waiting for the other user";
    return j->was_complete ? NULL : "waiting for a relay: lower relays if there are fewer";
}

/// The frame for this round, or NULL. The end is repeated, since nobody acknowledges it.
static const coop_frame *next_frame(jbd_node *j)
{
    const coop_frame *frame = coop_network_take(&j->network);
    if (frame && frame->end && j->ends_sent <= COOP_PARCEL_END_REPEATS)
        j->ends_sent++;
    return frame;
}

static uint16_t user_plan(coop_network *network, uint32_t round)
{
    jbd_node *j = (jbd_node *)network;
    network->notice = reason_to_wait(j);
    const bool is_waiting = network->notice != NULL;
    coop_parcel_seal(&j->parcel, is_waiting ? NULL : next_frame(j), j->config.user, round, j->data);

    // The coded bits are kept, to cancel their echo when the relays send this round back.
    record *own = record_of(j, round);
    own->round = round;
    own->filled = !is_waiting;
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
    if (has_partner(j))
        coop_node_show(network->node, user_member(!j->config.user), j->symbols, NULL,
                       coop_jbd_frame_symbols(&j->config));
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
    // A partner that has left needs no more repeats of the end.
    const bool has_ended = j->ends_sent > (has_partner(j) ? COOP_PARCEL_END_REPEATS : 0);
    coop_node_counts(node)->done = has_ended && j->partner_ended;
}

static coop_status user_init(void *state, coop_node *node, coop_node_plan *plan, coop_error *error)
{
    jbd_node *j = state;
    const coop_slots_config *slots = coop_node_config(node, 1);
    const coop_network_layout layout = {.self = user_member(slots->user - 1),
                                        .links = ~BOTH_USERS,
                                        .plan = user_plan,
                                        .hear = user_hear,
                                        .skips_data = true};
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
    const double late = coop_network_lateness(network, BOTH_USERS, round);
    // Without a user it would send its own noise at full power.
    answer->filled =
        (coop_network_heard_lately(network, user_member(0), round) ||
         coop_network_heard_lately(network, user_member(1), round)) &&
        coop_network_read(network, round, late - j->early, j->samples, j->frame_symbols);
    if (answer->filled)
        coop_stage_process(j->sender, 1, (const void *[]){j->samples},
                           (void *[]){answer->items, NULL});
}

static uint16_t relay_plan(coop_network *network, uint32_t round)
{
    jbd_node *j = (jbd_node *)network;
    record *answer = record_of(j, round - j->forward_after);
    // Users arrive when the beacon's node believes that it transmits. As early as they seem here,
    // so late its radio really is, and the other relays must be late with it.
    const double late = -coop_network_lateness(network, BOTH_USERS, network->next_hearing);
    const bool is_sent =
        holds(answer, round - j->forward_after) &&
        coop_network_send(network, round, j->downlink + late, answer->items, j->frame_symbols);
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

static const coop_param air_params[] = {COOP_SLOTS_AIR_PARAMS("240", 2000), {0}};
static const coop_table air_table = {sizeof(coop_air_config), air_params, coop_slots_resolve_air};

#define JBD_NODE(role_name, title_word, air_names, scheme_names)                                   \
    .name = "jbd_" #role_name "_node", .scheme = "jbd", .role = #role_name,                        \
    .title = "JBD " title_word " Node", .group = "On the Air",                                     \
    .senders = "relay1 user1 user2 relay2 relay3 relay4",                                          \
    .parts = {{&air_table, COOP_SLOTS_AIR_NAMES air_names COOP_AIR_TUNING_NAMES},                  \
              {&coop_slots_table, #role_name " relays " COOP_SLOTS_SENDER_NAMES},                  \
              {&coop_jbd_blind_table, "code psk subcarriers prefix guard waveform" scheme_names}}, \
    .listens = true, .transmits = true

const coop_node_class coop_jbd_user_node = {
    JBD_NODE(user, "User", " tail whole_pdus", " estimator detector drift robust"),
    .doc = "User 1 or 2. It follows the first relay's beacon, sends its PDUs at the same time as "
           "the other user, and finds that user's PDUs under its own echo.",
    .takes = true,
    .gives = true,
    .symbols = "the other user's symbols of each round, once the echo is removed",
    .behaviour = &(const coop_role){sizeof(jbd_node), .init = user_init, .step = user_step,
                                    .burst = coop_network_burst, .overflow = coop_network_overflow,
                                    .explain = coop_network_explain, .release = release}};

const coop_node_class coop_jbd_relay_node = {
    JBD_NODE(relay, "Relay", "", ""),
    .doc = "Amplifies the sum of both users without deciding it, and sends it at the same time as "
           "the other relays. Relay 1 also sends the beacon.",
    .behaviour = &(const coop_role){sizeof(jbd_node), .init = relay_init, COOP_NETWORK_ROLE,
                                    .release = release}};
