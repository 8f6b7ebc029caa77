// SPDX-License-Identifier: GPL-3.0-or-later
#include "stage_ptr.h"

#include <gnuradio/constants.h>
#include <gnuradio/coop/fec.h>

#include <utility>

namespace gr::coop
{
namespace
{

using settings = std::map<std::string, std::string>;

/// The input of generic_work is const only in the later releases of GNU Radio 3.10.
template <typename Base, typename Input> Input input_of(void (Base::*)(Input, void *));

/// Its outputs are bits, then perhaps one verdict and the bits' LLRs.
bool is_code(const coop_stage *stage, coop_item input)
{
    const coop_port *verdict = coop_stage_output(stage, 1);
    return coop_stage_input_count(stage) == 1 && coop_stage_input(stage, 0)->kind->item == input &&
           coop_stage_output(stage, 0)->kind->item == COOP_ITEM_BIT &&
           coop_stage_output_count(stage) <= 3 && coop_stage_heeds(stage, "frame_bits") &&
           (!verdict || verdict->frame_items * verdict->item_size == 1);
}

/// One frame of a stage. gr-fec's tagged and message blocks set the frame size for each packet.
template <typename Base> class definition : public Base
{
public:
    definition(const std::string &stage, settings parameters, coop_item input)
        : Base(stage), d_stage_name(stage), d_parameters(std::move(parameters)),
          d_stage(make_stage(stage, d_parameters))
    {
        if (!is_code(d_stage.get(), input))
            throw std::invalid_argument(stage + " cannot be this end of a code in gr-fec");
        remember_size();
        coop_error doubt{};
        if (coop_stage_review(d_stage.get(), &doubt) != COOP_OK)
            this->d_logger->warn("{}", doubt.message);
    }

    int get_input_size() override { return coop_stage_input(d_stage.get(), 0)->frame_items; }
    int get_output_size() override { return coop_stage_output(d_stage.get(), 0)->frame_items; }

    /// Throws for a size out of range, since most of gr-fec would ignore `false` and overrun.
    bool set_frame_size(unsigned bits) override
    {
        if (bits != d_frame_bits) {
            d_parameters["frame_bits"] = std::to_string(bits);
            d_stage = make_stage(d_stage_name, d_parameters);
            remember_size();
        }
        return true;
    }

    void generic_work(decltype(input_of(&Base::generic_work)) in, void *out) override
    {
        uint8_t valid = 0;
        const void *inputs[] = {in};
        void *outputs[] = {out, &valid, d_llrs.data()};
        coop_stage_process(d_stage.get(), 1, inputs, outputs);
    }

private:
    void remember_size()
    {
        d_frame_bits = std::stoul(coop_stage_get(d_stage.get(), "frame_bits", nullptr).text);
        if (const coop_port *soft = coop_stage_output(d_stage.get(), 2))
            d_llrs.resize(soft->frame_items);
    }

    std::string d_stage_name;
    settings d_parameters;
    stage_ptr d_stage;
    unsigned d_frame_bits = 0;
    std::vector<float> d_llrs;
};

class encoder : public definition<fec::generic_encoder>
{
public:
    encoder(const std::string &stage, const settings &parameters)
        : definition(stage, parameters, COOP_ITEM_BIT)
    {
    }

    /// With the CRC and the tails, since gr-fec sizes buffers by it.
    double rate() override { return static_cast<double>(get_output_size()) / get_input_size(); }
};

class decoder : public definition<fec::generic_decoder>
{
public:
    decoder(const std::string &stage, const settings &parameters)
        : definition(stage, parameters, COOP_ITEM_FLOAT)
    {
    }

    /// Without the CRC and the tails, whose length gr-fec derives from it.
    double rate() override { return 0.5; }

    bool set_frame_size(unsigned bits) override
    {
        static const bool miscounts =
            gr::api_version() == "10" && std::strtol(gr::minor_version().c_str(), nullptr, 10) < 6;
        if (miscounts && get_input_size() != 2 * get_output_size() &&
            !std::exchange(d_warned, true))
            d_logger->warn("{}", "before GNU Radio 3.10.6, the FEC Tagged Decoder and the packed "
                                 "FEC Async Decoder take a CRC or a tail for data: with those "
                                 "blocks, use crc=false and terminate=false");
        return definition::set_frame_size(bits);
    }

private:
    bool d_warned = false;
};

} // namespace

fec::generic_encoder::sptr make_fec_encoder(const std::string &stage, const settings &parameters)
{
    return std::make_shared<encoder>(stage, parameters);
}

fec::generic_decoder::sptr make_fec_decoder(const std::string &stage, const settings &parameters)
{
    settings all = parameters;
    all.emplace("rescale", "true");
    return std::make_shared<decoder>(stage, all);
}

} // namespace gr::coop
