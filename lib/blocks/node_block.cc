// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_timer.h"
#include "errors.h"
#include "node_agreement.h"
#include "node_messages.h"
#include "whole_pdus.h"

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
constexpr int max_half_input = 1 << 15;

io_signature::sptr samples_if(bool present)
{
    return io_signature::make(present, present, sizeof(gr_complex));
}

class node_block_impl : public node_block
{
public:
    node_block_impl(const coop_node_class &node_class, const std::vector<coop_setting> &parameters)
        : gr::block(node_class.name, samples_if(false), samples_if(node_class.transmits)),
          d_class(node_class), d_senders(senders_of(node_class))
    {
        const coop_node_host host{this, take, give, label};
        coop_error error{};
        d_node.reset(
            coop_node_create(&node_class, parameters.data(), parameters.size(), &host, &error));
        throw_if_failed(error);
        const coop_air_config &air = *coop_node_air(d_node.get());
        d_is_clocked = node_class.listens || air.clock == COOP_CLOCK_RECEIVER;
        d_pauses = !d_is_clocked && air.clock == COOP_CLOCK_BURSTS;
        d_lead_left = d_is_clocked && node_class.transmits ? air.lead : 0;
        d_tail_left = air.tail;
        d_receiver.emplace(air.whole_pdus, d_logger);
        set_input_signature(samples_if(d_is_clocked));
        // The lead waits in this buffer, so that received samples need not wait in the driver's.
        // Timed bursts do too, since a radio holds them back until they are due.
        if (d_lead_left > 0)
            set_min_output_buffer(0, 2L * d_lead_left);
        // A node may lag by its lead, so as much may wait for it, and threads wake less often. GNU
        // Radio gives a reader a buffer of twice its decimation; start() takes that back.
        if (d_lead_left > 1)
            set_relative_rate(1, std::min(d_lead_left, max_half_input) - 1);
        if (air.timed)
            d_timer.emplace(std::exchange(d_lead_left, 0));
        set_tag_propagation_policy(TPP_DONT);
        if (node_class.takes) {
            message_port_register_in(d_pdus_in);
            set_msg_handler(d_pdus_in, [this](const pmt::pmt_t &pdu) { accept(pdu); });
        }
        if (node_class.gives) {
            message_port_register_out(d_pdus_out);
            message_port_register_out(d_end);
        }
        if (node_class.symbols)
            message_port_register_out(d_symbols);
        message_port_register_out(d_status);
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
        return diagnosed_status();
    }

    size_t period() const override { return coop_node_period(d_node.get()); }

    void send(const std::string &bytes) override
    {
        const auto *data = reinterpret_cast<const uint8_t *>(bytes.data());
        queue(coop_node_air(d_node.get())->whole_pdus
                  ? pieces_of(pmt::cons(pmt::PMT_NIL, pmt::init_u8vector(bytes.size(), data)))
                  : bytes);
    }

    void send_extra(uint16_t extra, uint32_t sequence, const std::string &bytes) override
    {
        const std::lock_guard lock(d_mutex);
        const size_t room = coop_node_air(d_node.get())->frame_bytes;
        check_room_for(room);
        if (extra < COOP_FRAME_EXTRA || extra > COOP_FRAME_LAST_EXTRA || bytes.size() > room)
            throw std::invalid_argument(
                "an extra frame needs a label from 0x8000 to 0xFFFD, and at most frame_bytes");
        d_extras.push_back({d_frames_taken + d_outgoing.size(), extra, sequence, bytes});
        d_changed.notify_all();
    }

    size_t backlog() const override
    {
        const std::lock_guard lock(d_mutex);
        return waiting_bytes();
    }

    void end_transfer() override { raise(d_is_ending); }
    void wait_for_data() override { raise(d_waits); }
    void keep_deliveries() override { raise(d_keeps); }

    void keep_everything() override
    {
        const std::lock_guard lock(d_mutex);
        coop_node_give_everything(d_node.get());
        d_keeps = d_keeps_everything = true;
    }

    std::vector<delivery> receive() override
    {
        const std::lock_guard lock(d_mutex);
        d_changed.notify_all();
        return std::exchange(d_deliveries, {});
    }

    bool start() override
    {
        set_relative_rate(1, 1);
        const auto mistake = disagreement(*this, d_class, d_node.get());
        const std::lock_guard lock(d_mutex);
        if (mistake && !(d_reported & 1U << COOP_TROUBLE_SETTINGS)) {
            d_logger->warn("{}: {}", alias(), *mistake);
            d_reported |= 1U << COOP_TROUBLE_SETTINGS;
        }
        coop_node_watch(d_node.get(), is_heeded(d_symbols) ? show : nullptr);
        d_tells_status = is_heeded(d_status);
        return true;
    }

    bool stop() override
    {
        const std::lock_guard lock(d_mutex);
        coop_node_flush(d_node.get());
        report_trouble();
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
            return send_tail(transmitted, space, available);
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
        report_trouble();
        publish_status(made == 0 || coop_node_status_of(d_node.get())->done);
        return produced(transmitted, made);
    }

private:
    struct extra_frame {
        uint64_t after; ///< so many data frames
        uint16_t extra;
        uint32_t sequence;
        std::string bytes;
    };

    size_t waiting_bytes() const
    {
        return (d_outgoing.size() + d_extras.size()) * coop_node_air(d_node.get())->frame_bytes;
    }

    void check_room_for(size_t bytes) const
    {
        if (!d_class.takes || d_is_ending)
            throw std::runtime_error(d_class.takes ? "the transfer has ended"
                                                   : "this role sends no data of its own");
        if (waiting_bytes() + bytes > max_backlog)
            throw std::runtime_error("more than 64 MB would be waiting to be sent");
    }

    std::string pieces_of(const pmt::pmt_t &pdu) const
    {
        return cut_into_pieces(pdu, coop_node_air(d_node.get())->frame_bytes);
    }

    void queue(const std::string &bytes)
    {
        const std::lock_guard lock(d_mutex);
        const size_t room = coop_node_air(d_node.get())->frame_bytes;
        check_room_for(bytes.size());
        for (size_t at = 0; at == 0 || at < bytes.size(); at += room)
            d_outgoing.push_back(bytes.substr(at, room));
        d_changed.notify_all();
    }

    coop_node_status diagnosed_status() const
    {
        coop_node_status status = *coop_node_status_of(d_node.get());
        d_receiver->diagnose(status);
        return status;
    }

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

    /// A clocked node keeps its pace, so that a timed one waits until its last burst is out.
    int send_tail(gr_complex *transmitted, int space, const gr_vector_int &available)
    {
        if (d_tail_left == 0)
            return WORK_DONE;
        const int count = std::min({space, d_tail_left, d_is_clocked ? available[0] : space});
        std::fill_n(transmitted, count, 0);
        d_tail_left -= count;
        if (d_is_clocked)
            consume_each(count);
        return produced(transmitted, count);
    }

    int drain(gr_complex *transmitted, size_t room)
    {
        const size_t made = coop_node_drain(d_node.get(), transmitted, room);
        if (made > 0 && transmitted)
            return produced(transmitted, made);
        coop_node_flush(d_node.get());
        publish_status(true);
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
        // After a call that made nothing, the scheduler waits for the sink's own call to return.
        // That lasts until a burst is due, and the receiver would overflow meanwhile.
        detail()->d_produce_or = 1;
        return static_cast<int>(kept);
    }

    void report_notice()
    {
        const coop_node_status &status = *coop_node_status_of(d_node.get());
        const bool lacks_clock = d_timer && !d_timer->has_clock();
        const char *notice = lacks_clock
                                 ? "timed needs the radio's rx_time and rx_rate: not transmitting"
                                 : status.notice;
        if (notice && notice != d_notice && status.is_joining && !lacks_clock)
            d_logger->info("{}", notice);
        else if (notice && notice != d_notice)
            d_logger->warn("{}", notice);
        d_notice = notice;
    }

    bool is_heeded(const pmt::pmt_t &port) { return pmt::is_pair(message_subscribers(port)); }

    /// Once a period, and when the node pauses or ends between two.
    void publish_status(bool is_pause)
    {
        const coop_node_status &status = *coop_node_status_of(d_node.get());
        const uint64_t interval = is_pause ? 1 : std::max<size_t>(period(), 1);
        if (!d_tells_status || status.samples / interval == d_status_at / interval)
            return;
        d_status_at = status.samples;
        message_port_pub(d_status, describe(status, d_senders));
    }

    /// Once for each kind, and only those that a flowgraph which is set up right cannot have.
    void report_trouble()
    {
        const coop_node_status status = diagnosed_status();
        const unsigned kind = 1U << status.trouble;
        if (status.trouble >= COOP_TROUBLE_CLIPPING && !(d_reported & kind))
            d_logger->warn("{}", status.diagnosis);
        d_reported |= kind;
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
        const bool is_whole = coop_node_air(d_node.get())->whole_pdus;
        if (!pmt::is_pair(pdu) ||
            !(is_whole ? pmt::is_uniform_vector : pmt::is_u8vector)(pmt::cdr(pdu))) {
            d_logger->error("a message was dropped: it is not a PDU of bytes");
            return;
        }
        const bool is_end = pmt::is_dict(pmt::car(pdu)) &&
                            pmt::eq(pmt::dict_ref(pmt::car(pdu), d_end, pmt::PMT_F), pmt::PMT_T);
        try {
            if (!is_end || pmt::length(pmt::cdr(pdu)) > 0)
                queue(is_whole ? pieces_of(pdu) : bytes_of(pdu));
        } catch (const std::runtime_error &refusal) {
            d_logger->error("a PDU was dropped: {}", refusal.what());
        }
        if (is_end)
            end_transfer();
    }

    static coop_supply take(void *context, uint8_t *bytes, size_t room, size_t *length)
    {
        auto &self = *static_cast<node_block_impl *>(context);
        if (!self.d_extras.empty() && self.d_extras.front().after == self.d_frames_taken) {
            const std::string &extra = self.d_extras.front().bytes;
            std::fill(std::copy(extra.begin(), extra.end(), bytes), bytes + room, 0);
            return COOP_SUPPLY_EXTRA;
        }
        if (self.d_outgoing.empty())
            return self.d_is_ending                ? COOP_SUPPLY_END
                   : self.d_pauses || self.d_waits ? COOP_SUPPLY_WAIT
                                                   : COOP_SUPPLY_NOTHING;
        *length = self.d_outgoing.front().size();
        std::copy_n(self.d_outgoing.front().begin(), *length, bytes);
        self.d_outgoing.pop_front();
        self.d_frames_taken++;
        return COOP_SUPPLY_FRAME;
    }

    static void label(void *context, uint16_t *extra, uint32_t *sequence)
    {
        auto &self = *static_cast<node_block_impl *>(context);
        *extra = self.d_extras.front().extra;
        *sequence = self.d_extras.front().sequence;
        self.d_extras.pop_front();
    }

    void keep(const coop_frame &frame)
    {
        d_deliveries.push_back({frame, {frame.bytes, frame.bytes + frame.length}});
        d_deliveries.back().frame.bytes = nullptr;
    }

    static void give(void *context, const coop_frame *frame)
    {
        auto &self = *static_cast<node_block_impl *>(context);
        if (self.d_keeps_everything) {
            self.keep(*frame);
            return;
        }
        const pmt::pmt_t message =
            frame->end ? describe(*frame) : self.d_receiver->add(*frame, describe(*frame));
        if (!message)
            return;
        self.message_port_pub(frame->end ? self.d_end : self.d_pdus_out, message);
        if (!self.d_keeps)
            return;
        self.keep(*frame);
        if (!frame->end)
            self.d_deliveries.back().bytes = bytes_of(message);
    }

    static void show(void *context, int sender, const coop_complex *symbols, size_t count)
    {
        auto &self = *static_cast<node_block_impl *>(context);
        if (static_cast<size_t>(sender) >= self.d_senders.size())
            return;
        pmt::pmt_t meta = pmt::make_dict();
        put(meta, "sender", pmt::intern(self.d_senders[sender]));
        self.message_port_pub(self.d_symbols, pmt::cons(meta, pmt::init_c32vector(count, symbols)));
    }

    const coop_node_class &d_class;
    const std::vector<std::string> d_senders;
    const pmt::pmt_t d_pdus_in = pmt::intern("pdus_in"), d_pdus_out = pmt::intern("pdus_out"),
                     d_end = pmt::intern("end"), d_rx_rate = pmt::intern("rx_rate"),
                     d_symbols = pmt::intern("symbols"), d_status = pmt::intern("status");
    bool d_is_clocked, d_pauses, d_is_draining = false, d_tells_status = false;
    int d_lead_left, d_tail_left;
    uint64_t d_last_gap = 0, d_status_at = 0;
    const char *d_notice = nullptr;
    unsigned d_reported = 0; ///< a bit for each coop_trouble
    std::vector<tag_t> d_tags;
    std::optional<burst_timer> d_timer;

    mutable std::mutex d_mutex; ///< guards all below
    std::condition_variable d_changed;
    std::unique_ptr<coop_node, decltype(&coop_node_destroy)> d_node{nullptr, coop_node_destroy};
    std::deque<std::string> d_outgoing;
    std::deque<extra_frame> d_extras;
    uint64_t d_frames_taken = 0;
    std::optional<pdu_receiver> d_receiver;
    std::vector<delivery> d_deliveries;
    bool d_is_ending = false, d_waits = false, d_keeps = false, d_keeps_everything = false;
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
