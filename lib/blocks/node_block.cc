// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_timer.h"
#include "errors.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/coop/node_block.h>
#include <gnuradio/io_signature.h>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>

namespace gr::coop
{
namespace
{

constexpr size_t max_backlog = 64 << 20, max_deliveries = 1024;

io_signature::sptr samples_if(bool present)
{
    return io_signature::make(present, present, sizeof(gr_complex));
}

pmt::pmt_t describe(const coop_frame &frame)
{
    pmt::pmt_t meta = pmt::make_dict();
    const auto add = [&](const char *key, const pmt::pmt_t &value) {
        meta = pmt::dict_add(meta, pmt::intern(key), value);
    };
    add(frame.end ? "frames" : "sequence", pmt::from_uint64(frame.sequence));
    add("session", pmt::from_long(frame.session));
    add("user", pmt::from_long(frame.user));
    add("direct", pmt::from_bool(frame.direct));
    add("relayed", pmt::from_bool(frame.relayed));
    return meta;
}

class node_block_impl : public node_block
{
public:
    node_block_impl(const coop_node_class &node_class, const std::vector<coop_setting> &parameters)
        : gr::block(node_class.name, samples_if(false), samples_if(node_class.transmits)),
          d_class(node_class)
    {
        const coop_node_host host{this, take, give};
        coop_error error{};
        d_node.reset(
            coop_node_create(&node_class, parameters.data(), parameters.size(), &host, &error));
        throw_if_failed(error);
        const coop_air_config &air = *coop_node_air(d_node.get());
        d_is_clocked = node_class.listens || air.clock == COOP_CLOCK_RECEIVER;
        d_pauses = !d_is_clocked && air.clock == COOP_CLOCK_BURSTS;
        d_lead_left = d_is_clocked && node_class.transmits ? air.lead : 0;
        if (air.timed)
            d_timer.emplace(std::exchange(d_lead_left, 0));
        set_input_signature(samples_if(d_is_clocked));
        // The lead waits in this buffer, so that received samples need not wait in the driver's.
        if (d_lead_left > 0)
            set_min_output_buffer(0, 2L * d_lead_left);
        set_tag_propagation_policy(TPP_DONT);
        if (node_class.takes) {
            message_port_register_in(d_pdus_in);
            set_msg_handler(d_pdus_in, [this](const pmt::pmt_t &pdu) { accept(pdu); });
        }
        if (node_class.gives) {
            message_port_register_out(d_pdus_out);
            message_port_register_out(d_end);
        }
    }

    void set(const std::string &parameter, const std::string &value) override
    {
        const std::lock_guard lock(d_mutex);
        coop_error error{};
        coop_node_set(d_node.get(), parameter.c_str(), value.c_str(), &error);
        throw_if_failed(error);
    }

    std::string get(const std::string &parameter) const override
    {
        const std::lock_guard lock(d_mutex);
        coop_error error{};
        const coop_text value = coop_node_get(d_node.get(), parameter.c_str(), &error);
        throw_if_failed(error);
        return value.text;
    }

    coop_node_status status() const override
    {
        const std::lock_guard lock(d_mutex);
        return *coop_node_status_of(d_node.get());
    }

    size_t period() const override { return coop_node_period(d_node.get()); }

    void send(const std::string &bytes) override
    {
        const std::lock_guard lock(d_mutex);
        const size_t room = coop_node_air(d_node.get())->frame_bytes;
        if (!d_class.takes || d_is_ending)
            throw std::runtime_error(d_class.takes ? "the transfer has ended"
                                                   : "this role sends no data of its own");
        if (d_outgoing.size() * room + bytes.size() > max_backlog)
            throw std::runtime_error("more than 64 MB would be waiting to be sent");
        for (size_t at = 0; at == 0 || at < bytes.size(); at += room)
            d_outgoing.push_back(bytes.substr(at, room));
        d_changed.notify_all();
    }

    size_t backlog() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_outgoing.size() * coop_node_air(d_node.get())->frame_bytes;
    }

    void end_transfer() override { raise(d_is_ending); }
    void wait_for_data() override { raise(d_waits); }
    void keep_deliveries() override { raise(d_keeps); }

    std::vector<delivery> receive() override
    {
        const std::lock_guard lock(d_mutex);
        d_changed.notify_all();
        return std::exchange(d_deliveries, {});
    }

    bool stop() override
    {
        const std::lock_guard lock(d_mutex);
        coop_node_flush(d_node.get());
        return true;
    }

    // The scheduler ends a block without a word when its input runs out. So the last sample stays
    // in the buffer until the stream has ended, and then until the node has drained.
    void forecast(int, gr_vector_int &required) override
    {
        if (d_is_clocked)
            required[0] = d_lead_left > 0 ? 0 : upstream().second ? 1 : 2;
    }

    int general_work(int space, gr_vector_int &available, gr_vector_const_void_star &in,
                     gr_vector_void_star &out) override
    {
        auto *transmitted = out.empty() ? nullptr : static_cast<gr_complex *>(out[0]);
        if (d_lead_left > 0) {
            const int count = std::min(space, d_lead_left);
            std::fill_n(transmitted, count, 0);
            d_lead_left -= count;
            return count;
        }
        if (!d_is_clocked && finished())
            end_after_last_pdu();

        std::unique_lock lock(d_mutex);
        if (coop_node_status_of(d_node.get())->done)
            return WORK_DONE;
        const size_t room = transmitted ? space : SIZE_MAX;
        if (d_is_draining)
            return drain(transmitted, room);
        size_t made = 0;
        if (d_deliveries.size() < max_deliveries)
            made = d_is_clocked ? answer(static_cast<const gr_complex *>(in[0]), available[0],
                                         transmitted, room)
                                : coop_node_process(d_node.get(), nullptr, transmitted, room);
        if (made == 0 && (d_is_clocked || d_waits))
            d_changed.wait_for(lock, std::chrono::milliseconds(5));
        report_notice();
        return produced(transmitted, made);
    }

private:
    void raise(bool &flag)
    {
        const std::lock_guard lock(d_mutex);
        flag = true;
        d_changed.notify_all();
    }

    /// How many samples there are, and whether they are the last.
    std::pair<size_t, bool> upstream() const
    {
        const buffer_reader_sptr reader = detail()->input(0);
        const gr::thread::scoped_lock lock(*reader->mutex());
        return {reader->items_available(), reader->done()};
    }

    size_t answer(const gr_complex *received, size_t available, gr_complex *transmitted,
                  size_t room)
    {
        const bool is_last = upstream() == std::pair{available, true};
        size_t count = std::min(available - !is_last, room);
        // Radios repeat their rx_rate tag on the first sample after lost ones.
        get_tags_in_window(d_tags, 0, 0, count, d_rx_rate);
        bool is_after_gap = false;
        for (const tag_t &tag : d_tags) {
            if (tag.offset > nitems_read(0))
                count = std::min<size_t>(count, tag.offset - nitems_read(0));
            else
                is_after_gap = tag.offset > d_last_gap;
        }
        if (is_after_gap) {
            d_last_gap = nitems_read(0);
            coop_node_overflow(d_node.get());
        }
        if (d_timer) {
            get_tags_in_window(d_tags, 0, 0, 1);
            d_timer->set_clock(d_tags);
        }
        const size_t made = coop_node_process(d_node.get(), received, transmitted, count);
        d_is_draining = made == available;
        consume_each(static_cast<int>(made - d_is_draining));
        return made;
    }

    int drain(gr_complex *transmitted, size_t room)
    {
        const size_t made = coop_node_drain(d_node.get(), transmitted, room);
        if (made > 0 && transmitted)
            return produced(transmitted, made);
        coop_node_flush(d_node.get());
        d_is_draining = false;
        consume_each(1);
        return WORK_DONE;
    }

    int produced(gr_complex *transmitted, size_t made)
    {
        if (!d_timer)
            return static_cast<int>(made);
        const size_t kept = d_timer->keep_bursts(transmitted, made, d_tags);
        for (const tag_t &tag : d_tags)
            add_item_tag(0, nitems_written(0) + tag.offset, tag.key, tag.value);
        return static_cast<int>(kept);
    }

    void report_notice()
    {
        const char *notice = d_timer && !d_timer->has_clock()
                                 ? "timed needs the radio's rx_time and rx_rate: not transmitting"
                                 : coop_node_status_of(d_node.get())->notice;
        if (notice && notice != d_notice)
            d_logger->warn("{}", notice);
        d_notice = notice;
    }

    /// The block that sends the PDUs has finished, and its last ones may still be queued.
    void end_after_last_pdu()
    {
        while (const pmt::pmt_t pdu = delete_head_nowait(d_pdus_in))
            accept(pdu);
        end_transfer();
    }

    void accept(const pmt::pmt_t &pdu)
    {
        if (!pmt::is_pair(pdu) || !pmt::is_u8vector(pmt::cdr(pdu))) {
            d_logger->error("a message was dropped: it is not a PDU of bytes");
            return;
        }
        const bool is_end = pmt::is_dict(pmt::car(pdu)) &&
                            pmt::eq(pmt::dict_ref(pmt::car(pdu), d_end, pmt::PMT_F), pmt::PMT_T);
        const std::vector<uint8_t> bytes = pmt::u8vector_elements(pmt::cdr(pdu));
        try {
            if (!is_end || !bytes.empty())
                send({bytes.begin(), bytes.end()});
        } catch (const std::runtime_error &refusal) {
            d_logger->error("a PDU was dropped: {}", refusal.what());
        }
        if (is_end)
            end_transfer();
    }

    static coop_supply take(void *context, uint8_t *bytes, size_t, size_t *length)
    {
        auto &self = *static_cast<node_block_impl *>(context);
        if (self.d_outgoing.empty())
            return self.d_is_ending                ? COOP_SUPPLY_END
                   : self.d_pauses || self.d_waits ? COOP_SUPPLY_WAIT
                                                   : COOP_SUPPLY_NOTHING;
        *length = self.d_outgoing.front().size();
        std::copy_n(self.d_outgoing.front().begin(), *length, bytes);
        self.d_outgoing.pop_front();
        return COOP_SUPPLY_FRAME;
    }

    static void give(void *context, const coop_frame *frame)
    {
        auto &self = *static_cast<node_block_impl *>(context);
        if (frame->end)
            self.message_port_pub(self.d_end, describe(*frame));
        else
            self.message_port_pub(
                self.d_pdus_out,
                pmt::cons(describe(*frame), pmt::init_u8vector(frame->length, frame->bytes)));
        if (self.d_keeps) {
            self.d_deliveries.push_back({*frame, {frame->bytes, frame->bytes + frame->length}});
            self.d_deliveries.back().frame.bytes = nullptr;
        }
    }

    const coop_node_class &d_class;
    const pmt::pmt_t d_pdus_in = pmt::intern("pdus_in"), d_pdus_out = pmt::intern("pdus_out"),
                     d_end = pmt::intern("end"), d_rx_rate = pmt::intern("rx_rate");
    bool d_is_clocked, d_pauses, d_is_draining = false;
    int d_lead_left;
    uint64_t d_last_gap = 0;
    const char *d_notice = nullptr;
    std::vector<tag_t> d_tags;
    std::optional<burst_timer> d_timer;

    mutable std::mutex d_mutex; ///< guards all below
    std::condition_variable d_changed;
    std::unique_ptr<coop_node, decltype(&coop_node_destroy)> d_node{nullptr, coop_node_destroy};
    std::deque<std::string> d_outgoing;
    std::vector<delivery> d_deliveries;
    bool d_is_ending = false, d_waits = false, d_keeps = false;
};

} // namespace

node_block::sptr node_block::make(const std::string &node, const settings &parameters)
{
    std::vector<coop_setting> list;
    for (const auto &[name, value] : parameters)
        list.push_back({name.c_str(), value.c_str()});
    coop_error error{};
    const coop_node_class *node_class = coop_node_class_find(node.c_str(), &error);
    throw_if_failed(error);
    return gnuradio::make_block_sptr<node_block_impl>(*node_class, list);
}

} // namespace gr::coop
