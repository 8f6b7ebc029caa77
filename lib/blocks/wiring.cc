// SPDX-License-Identifier: GPL-3.0-or-later
#include "wiring.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/filter/fir_filter_blk.h>

#include <algorithm>

namespace gr::coop
{
namespace
{

using block_set = std::set<const gr::block *>;

/// The Channel Model's resampler drops this many samples, and leaves the tags where they were.
constexpr long resampler_lead = 3;

const link_watch *watch_of(const gr::block *block)
{
    const auto *ours = dynamic_cast<const watched *>(block);
    return ours ? &ours->watch() : nullptr;
}

int input_count(const gr::block *block)
{
    return block && block->detail() ? block->detail()->ninputs() : 0;
}

/// NULL if the writer is gone, as it can be for a block that was disconnected while locked.
const gr::block *writer_of(const gr::block *block, int input)
{
    try {
        return block->detail()->input(input)->buffer()->link().get();
    } catch (const std::bad_weak_ptr &) {
        return nullptr;
    }
}

std::vector<const gr::block *> readers_of(const buffer_sptr &buffer)
{
    std::vector<const gr::block *> readers;
    for (size_t r = 0; r < buffer->nreaders(); r++)
        readers.push_back(buffer->reader(r)->link().get());
    return readers;
}

bool is_complex(const gr::block *block, int input)
{
    return block->input_signature()->sizeof_stream_item(input) == sizeof(gr_complex);
}

/// Bits that are only compared with may be drawn twice on purpose, and so may whole links that end
/// in one display.
bool carries_signal(const gr::block *block, int input)
{
    const link_watch *watch = watch_of(block);
    if (!watch)
        return is_complex(block, input) || input_count(block) == 1;
    const coop_port_kind *kind = coop_stage_input(watch->stage(), input)->kind;
    return kind->item != COOP_ITEM_BIT || (watch->sends() && !kind->agrees);
}

void add_downstream(const gr::block *block, block_set &found)
{
    if (!found.insert(block).second || !block->detail())
        return;
    for (int o = 0; o < block->detail()->noutputs(); o++)
        for (const gr::block *reader : readers_of(block->detail()->output(o)))
            for (int i = 0; i < input_count(reader); i++)
                if (writer_of(reader, i) == block && carries_signal(reader, i))
                    add_downstream(reader, found);
}

void add_upstream(const gr::block *block, block_set &found)
{
    if (!block || !found.insert(block).second)
        return;
    for (int i = 0; i < input_count(block); i++)
        if (carries_signal(block, i))
            add_upstream(writer_of(block, i), found);
}

/// Channels and amplifiers work wherever frames start, so a Delay may as well follow them.
bool needs_alignment(const link_watch &watch)
{
    const coop_stage *stage = watch.stage();
    if (coop_stage_class_of(stage)->draws || !coop_stage_input_count(stage))
        return false;
    return watch.sends() || coop_stage_input(stage, 0)->frame_items > 1 ||
           coop_stage_output(stage, 0)->kind->item != COOP_ITEM_COMPLEX;
}

struct path {
    long lead = 0;  ///< of the samples over their tags
    long delay = 0; ///< of both
    bool blocks_tags = false;
};

std::optional<std::string> fault_of(const path &way, const link_watch &sender)
{
    const bool misplaced = !way.blocks_tags && coop_stage_class_of(sender.stage())->starts_frames;
    if (way.lead <= 0 || (way.delay >= way.lead && !misplaced))
        return std::nullopt;
    return fmt::format("comes from {} through a stock Channel Model, which moves the samples {} "
                       "ahead of their tags. It needs Block Tag Propagation (block_tags=True) and "
                       "a Delay of {}, but has block_tags={} and a Delay of {}",
                       sender.name(), way.lead, way.lead, way.blocks_tags ? "True" : "False",
                       way.delay);
}

/// `way` is the path from the output of `block` on.
std::optional<std::string> follow(const gr::block *block, path way)
{
    if (!block)
        return std::nullopt;
    const link_watch *watch = watch_of(block);
    if (watch && (watch->sends() || needs_alignment(*watch)))
        return fault_of(way, *watch);
    // A receiver that resamples has its own way of finding the symbols.
    if (!watch && block->relative_rate() != 1 && block->name() != "mmse_resampler_cc")
        return std::nullopt;
    if (watch && coop_stage_heeds(watch->stage(), "delay"))
        way.lead -= std::stol(watch->get("delay"));
    if (block->name() == "delay")
        way.delay += block->history() - 1;
    const auto *filter = dynamic_cast<const filter::fir_filter_ccc *>(block);
    const gr::block *resampler = filter && input_count(block) ? writer_of(block, 0) : nullptr;
    if (resampler && resampler->name() == "mmse_resampler_cc") {
        const std::vector<gr_complex> taps = filter->taps();
        const auto strongest = std::max_element(
            taps.begin(), taps.end(), [](auto a, auto b) { return std::norm(a) < std::norm(b); });
        way.lead += resampler_lead - (strongest - taps.begin());
        // The getter is not const in GNU Radio.
        way.blocks_tags |=
            const_cast<gr::block *>(resampler)->tag_propagation_policy() == gr::block::TPP_DONT;
    }
    for (int i = 0; i < input_count(block); i++)
        if (is_complex(block, i))
            if (auto fault = follow(writer_of(block, i), way))
                return fault;
    return std::nullopt;
}

} // namespace

const link_watch *earlier_twin(const gr::block &block)
{
    const link_watch &own = *watch_of(&block);
    if (own.get("stream").empty())
        return nullptr;
    block_set reached, met;
    add_downstream(&block, reached);
    for (const gr::block *meeting : reached)
        add_upstream(meeting, met);
    const gr::block *first = &block;
    for (const gr::block *other : met)
        if (other->unique_id() < first->unique_id() && watch_of(other) &&
            own.is_twin_of(*watch_of(other)))
            first = other;
    return first == &block ? nullptr : watch_of(first);
}

const link_watch *sender_of_same_bits(const gr::block &block, size_t input)
{
    std::vector<const link_watch *> senders;
    for (const gr::block *reader : readers_of(block.detail()->input(input)->buffer()))
        if (const link_watch *watch = watch_of(reader))
            if (watch->sends() && coop_stage_input(watch->stage(), 0)->kind->item == COOP_ITEM_BIT)
                senders.push_back(watch);
    return senders.size() == 1 ? senders[0] : nullptr;
}

std::vector<const gr::block *> blocks_before(const gr::block &block)
{
    block_set met;
    add_upstream(&block, met);
    met.erase(&block);
    std::vector<const gr::block *> found(met.begin(), met.end());
    std::sort(found.begin(), found.end(),
              [](const auto *a, const auto *b) { return a->unique_id() < b->unique_id(); });
    return found;
}

std::optional<std::string> channel_model_fault(const gr::block &block, size_t input)
{
    const link_watch &own = *watch_of(&block);
    const coop_port_kind *kind = coop_stage_input(own.stage(), input)->kind;
    if (!kind->agrees || kind->item != COOP_ITEM_COMPLEX || !needs_alignment(own))
        return std::nullopt;
    return follow(writer_of(&block, static_cast<int>(input)), {});
}

} // namespace gr::coop
