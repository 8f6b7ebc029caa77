// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/fec.h>
#include <gnuradio/coop/node_block.h>
#include <gnuradio/coop/stage_block.h>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace py = pybind11;

namespace
{

using gr::coop::node_block;

// A method waits for the frame in progress, which must not hold up other Python threads.
using without_gil = py::call_guard<py::gil_scoped_release>;

py::dict status_of(const node_block &block)
{
    using namespace py::literals;
    const coop_node_status s = (py::gil_scoped_release(), block.status());
    py::list links;
    for (const coop_node_link &link : s.links)
        links.append(py::make_tuple(link.bursts, link.snr_db, link.carrier, link.clock_ppm));
    return py::dict(
        "samples"_a = s.samples, "last_heard"_a = s.last_heard, "frames_sent"_a = s.frames_sent,
        "frames_good"_a = s.frames_good, "frames_bad"_a = s.frames_bad,
        "frames_missing"_a = s.frames_missing, "foreign_bursts"_a = s.foreign_bursts,
        "overflows"_a = s.overflows, "done"_a = s.done, "notice"_a = s.notice, "links"_a = links,
        "extras_sent"_a = s.extras_sent, "extras_good"_a = s.extras_good,
        "diagnosis"_a = s.diagnosis[0] ? +s.diagnosis : nullptr,
        "is_at_fault"_a = s.trouble >= COOP_TROUBLE_CLIPPING && s.trouble != COOP_TROUBLE_INVERTED);
}

py::list received_by(node_block &block)
{
    const std::vector<node_block::delivery> deliveries =
        (py::gil_scoped_release(), block.receive());
    py::list frames;
    for (const auto &[f, bytes] : deliveries)
        frames.append(py::make_tuple(f.user, f.session, f.sequence, py::bytes(bytes), f.end,
                                     f.direct, f.relayed));
    return frames;
}

py::list heard_by(node_block &block)
{
    const std::vector<node_block::delivery> deliveries =
        (py::gil_scoped_release(), block.receive());
    py::list frames;
    // pybind11's own conversions would take longer than all that repair does with a frame.
    for (const auto &[f, bytes] : deliveries)
        frames.append(py::reinterpret_steal<py::object>(
            Py_BuildValue("iHIHNN", f.user, f.session, f.sequence, f.extra,
                          PyBytes_FromStringAndSize(bytes.data(), py::ssize_t(bytes.size())),
                          PyBool_FromLong(f.end))));
    return frames;
}

void bind_node_block(py::module &module)
{
    py::class_<node_block, gr::block, gr::basic_block, node_block::sptr>(module, "node_block")
        .def(py::init(&node_block::make), py::arg("node"), py::arg("parameters"))
        .def("set_text", &node_block::set, without_gil())
        .def("get_text", &node_block::get, without_gil())
        .def("status", status_of)
        .def("period", &node_block::period)
        .def("send", &node_block::send, without_gil())
        .def("backlog", &node_block::backlog, without_gil())
        .def("end_transfer", &node_block::end_transfer, without_gil())
        .def("wait_for_data", &node_block::wait_for_data, without_gil())
        .def("keep_deliveries", &node_block::keep_deliveries, without_gil())
        .def("keep_everything", &node_block::keep_everything, without_gil())
        .def("send_extra", &node_block::send_extra, without_gil())
        .def("receive_everything", heard_by)
        .def("receive", received_by);
}

} // namespace

PYBIND11_MODULE(coop_python, module)
{
    py::module::import("gnuradio.gr");
    module.attr("FRAME_START") = gr::coop::frame_start_key;
    module.attr("FRAME_SETTINGS") = gr::coop::frame_settings_key;
    module.def("make_fec_encoder", &gr::coop::make_fec_encoder);
    module.def("make_fec_decoder", &gr::coop::make_fec_decoder);

    bind_node_block(module);

    using gr::coop::stage_block;
    py::class_<stage_block, gr::block, gr::basic_block, stage_block::sptr>(module, "stage_block")
        .def(py::init(&stage_block::make), py::arg("stage"), py::arg("parameters"))
        .def("set_text", &stage_block::set, without_gil())
        .def("get_text", &stage_block::get, without_gil())
        .def("reseed", &stage_block::reseed, py::arg("seed"), without_gil());
}
