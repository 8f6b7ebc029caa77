// SPDX-License-Identifier: GPL-3.0-or-later
#include "whole_pdus.h"

#include <cstdio>
#include <vector>

namespace gr::coop
{
namespace
{

/// A string costs two copies, and the nodes of two tables.
constexpr size_t max_string_bytes = 64 << 20, string_overhead = 200;

void check(const uint8_t *bytes, size_t length, std::vector<std::string> &strings)
{
    const auto note = [](void *list, const char *text, size_t count) {
        static_cast<std::vector<std::string> *>(list)->emplace_back(text, count);
    };
    coop_error error{};
    if (coop_pdu_check(bytes, length, note, &strings, &error) != COOP_OK)
        throw std::runtime_error(error.message);
}

pmt::pmt_t with_missing_keys(pmt::pmt_t meta, const pmt::pmt_t &description)
{
    for (pmt::pmt_t rest = description; pmt::is_dict(meta) && pmt::is_pair(rest);
         rest = pmt::cdr(rest))
        if (!pmt::dict_has_key(meta, pmt::caar(rest)))
            meta = pmt::dict_add(meta, pmt::caar(rest), pmt::cdar(rest));
    return meta;
}

} // namespace

std::string bytes_of(const pmt::pmt_t &pdu)
{
    size_t length = 0;
    const auto *first =
        static_cast<const char *>(pmt::uniform_vector_elements(pmt::cdr(pdu), length));
    return {first, first + length};
}

std::string cut_into_pieces(const pmt::pmt_t &pdu, size_t room)
{
    std::string serialized;
    try {
        serialized = pmt::serialize_str(pdu);
    } catch (const pmt::exception &) {
        throw std::runtime_error("its metadata has a value that GNU Radio cannot serialize");
    }
    const auto *bytes = reinterpret_cast<const uint8_t *>(serialized.data());
    std::vector<std::string> strings;
    check(bytes, serialized.size(), strings);
    const size_t count = coop_pieces_count(serialized.size(), room);
    std::string pieces(count * room, 0);
    size_t used = 0;
    for (size_t i = 0; i < count; i++)
        used += coop_pieces_cut(bytes, serialized.size(), room, i,
                                reinterpret_cast<uint8_t *>(&pieces[used]));
    pieces.resize(used);
    return pieces;
}

pmt::pmt_t pdu_receiver::parse(const uint8_t *bytes, size_t length)
{
    std::vector<std::string> strings;
    check(bytes, length, strings);
    for (const std::string &text : strings) {
        if (d_strings.count(text))
            continue;
        if (d_string_bytes > max_string_bytes)
            throw std::runtime_error("its metadata has a new string, and those so far take 64 MB "
                                     "that GNU Radio never frees");
        d_string_bytes += 2 * text.size() + string_overhead;
        d_strings.insert(text);
    }
    return pmt::deserialize_str({bytes, bytes + length});
}

pmt::pmt_t pdu_receiver::add(const coop_frame &frame, const pmt::pmt_t &description)
{
    sender &from = d_senders.at(frame.user);
    if (!from.joiner)
        from.joiner.reset(coop_joiner_create(nullptr));
    const uint8_t *bytes = nullptr;
    size_t length = 0;
    const coop_join_outcome outcome =
        from.joiner ? coop_joiner_add(from.joiner.get(), &frame, &bytes, &length)
                    : COOP_JOIN_NOTHING;
    if (!d_joins) {
        // Only a CRC that holds tells pieces from data that starts like one.
        if (outcome != COOP_JOIN_NOTHING)
            from.difference =
                outcome == COOP_JOIN_WHOLE ? "whole_pdus is true there and false here" : nullptr;
        return pmt::cons(description, pmt::init_u8vector(frame.length, frame.bytes));
    }
    from.difference = outcome == COOP_JOIN_FOREIGN ? "whole_pdus is false there and true here"
                      : outcome == COOP_JOIN_OTHER_VERSION
                          ? "whole_pdus is false there, or of another version"
                          : nullptr;
    try {
        if (!from.joiner)
            throw std::runtime_error("there is no memory to join it in");
        if (outcome != COOP_JOIN_WHOLE)
            return nullptr;
        const pmt::pmt_t pdu = parse(bytes, length);
        return pmt::cons(with_missing_keys(pmt::car(pdu), description), pmt::cdr(pdu));
    } catch (const std::exception &refusal) {
        d_logger->error("a received PDU was dropped: {}", refusal.what());
        return nullptr;
    }
}

void pdu_receiver::diagnose(coop_node_status &status) const
{
    for (const sender &from : d_senders) {
        if (!from.difference || status.trouble != COOP_TROUBLE_NONE)
            continue;
        status.trouble = COOP_TROUBLE_SETTINGS;
        std::snprintf(status.diagnosis, sizeof status.diagnosis,
                      "another node has other settings: %s", from.difference);
    }
}

} // namespace gr::coop
