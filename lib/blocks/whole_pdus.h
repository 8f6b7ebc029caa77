// SPDX-License-Identifier: GPL-3.0-or-later
// PMTs on either side of coop/air/pieces.h.
#pragma once

#include <coop/air/pieces.h>
#include <gnuradio/logger.h>
#include <pmt/pmt.h>

#include <array>
#include <memory>
#include <string>
#include <unordered_set>

namespace gr::coop
{

/// The contents of a PDU's vector.
std::string bytes_of(const pmt::pmt_t &pdu);

/// The pieces, one after the other: all but the last have `room` bytes. Throws std::runtime_error
/// for a PDU that a receiver would refuse.
std::string cut_into_pieces(const pmt::pmt_t &pdu, size_t room);

/// Turns a node's frames into the PDUs of its output.
class pdu_receiver
{
public:
    pdu_receiver(bool joins, gr::logger_ptr logger) : d_joins(joins), d_logger(std::move(logger)) {}

    /// The PDU that the frame is or completes, or null. It gets the keys of `description` that its
    /// sender did not use.
    pmt::pmt_t add(const coop_frame &frame, const pmt::pmt_t &description);

    /// Names a sender's other setting in `status`, if the last frames showed one.
    void diagnose(coop_node_status &status) const;

private:
    pmt::pmt_t parse(const uint8_t *bytes, size_t length);

    struct sender {
        std::unique_ptr<coop_joiner, decltype(&coop_joiner_destroy)> joiner{nullptr,
                                                                            coop_joiner_destroy};
        const char *difference = nullptr;
    };

    const bool d_joins;
    const gr::logger_ptr d_logger;
    std::array<sender, COOP_NODE_MAX_USERS> d_senders;
    /// GNU Radio never frees a string, so those that the air has brought are counted.
    std::unordered_set<std::string> d_strings;
    size_t d_string_bytes = 0;
};

} // namespace gr::coop
