// SPDX-License-Identifier: GPL-3.0-or-later
// What sim/ needs beyond framework.i.
%{
#include <coop/core/estimate.h>
%}

// A curve is a float64 array with one row per point: SNR, error rate, and the ends of its interval.
%typemap(in) (const coop_curve_point *points, size_t count) {
    if (!is_plain_array($input, NPY_FLOAT64, false))
        SWIG_fail;
    $1 = PyArray_DATA((PyArrayObject *)$input);
    $2 = PyArray_NBYTES((PyArrayObject *)$input) / sizeof(coop_curve_point);
}
// An estimate is the tuple (value, low, high).
%typemap(in) coop_estimate {
    PyObject *numbers = PySequence_Tuple($input);
    const bool parsed = numbers && PyArg_ParseTuple(numbers, "ddd", &$1.value, &$1.low, &$1.high);
    Py_XDECREF(numbers);
    if (!parsed)
        SWIG_fail;
}
%typemap(out) coop_estimate { $result = Py_BuildValue("ddd", $1.value, $1.low, $1.high); }
%ignore coop_estimate;
%ignore coop_curve_point;
%include <coop/core/estimate.h>

%inline %{
/* The plan of a link that lives in another thread or process. */
coop_plan plan_with(size_t frames, uint64_t bits, double burst, size_t streams)
{
    return (coop_plan){.frames = frames, .bits = bits, .burst = burst, .streams = streams};
}
%}
