// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <coop/air/node.h>
#include <gnuradio/block.h>

#include <map>
#include <string>
#include <vector>

namespace gr::coop
{

/// Any node of libcoop as a block: samples from and to a radio, and the message ports `pdus_in`,
/// `pdus_out`, `end`, `symbols` and `status`. docs/air.md describes them. Every method is safe
/// while streaming.
class node_block : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<node_block>;
    using settings = std::map<std::string, std::string>;

    /// A frame that was received, or the end of a transfer. `frame.bytes` is not set.
    struct delivery {
        coop_frame frame;
        std::string bytes;
    };

    /// Throws std::invalid_argument with the name, value and range of a bad parameter.
    static sptr make(const std::string &node, const settings &parameters = {});

    virtual void set(const std::string &parameter, const std::string &value) = 0;
    virtual std::string get(const std::string &parameter) const = 0;
    virtual coop_node_status status() const = 0;

    /// The samples from one frame to the next.
    virtual size_t period() const = 0;

    /// Queues bytes as a PDU would. Throws after end_transfer, and past 64 MB of backlog.
    virtual void send(const std::string &bytes) = 0;
    virtual size_t backlog() const = 0;

    /// Announces the end after the last frame. A source then ends its stream.
    virtual void end_transfer() = 0;

    /// Stops the stream, whatever its clock, while there is nothing to send. For simulated time.
    virtual void wait_for_data() = 0;

    /// From now on keeps what arrives for `receive`, and stops the stream while nobody calls that.
    virtual void keep_deliveries() = 0;
    virtual std::vector<delivery> receive() = 0;

    /// As keep_deliveries, with all that coop_node_give_everything brings. The ports fall silent.
    virtual void keep_everything() = 0;

    /// Queues one extra frame behind the data so far. Shorter `bytes` are padded with zeros.
    virtual void send_extra(uint16_t extra, uint32_t sequence, const std::string &bytes) = 0;
};

} // namespace gr::coop
