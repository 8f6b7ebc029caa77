// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/stage_block.h>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace py = pybind11;

PYBIND11_MODULE(coop_python, module)
{
    py::module::import("gnuradio.gr");
    module.attr("FRAME_START") = gr::coop::frame_start_key;

    // A setter waits for the frame in progress, which must not hold up other Python threads.
    using without_gil = py::call_guard<py::gil_scoped_release>;
    using gr::coop::stage_block;
    py::class_<stage_block, gr::block, gr::basic_block, stage_block::sptr>(module, "stage_block")
        .def(py::init(&stage_block::make), py::arg("stage"), py::arg("parameters"))
        .def("set_text", &stage_block::set, without_gil())
        .def("get_text", &stage_block::get, without_gil())
        .def("reseed", &stage_block::reseed, py::arg("seed"), without_gil());
}
