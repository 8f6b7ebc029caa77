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
%ignore coop_estimate;
%ignore coop_curve_point;
%include <coop/core/estimate.h>

%inline %{
/* The plan of a link that lives in another thread or process. */
coop_plan plan_with(size_t frames, uint64_t bits, double burst, size_t streams)
{
    return (coop_plan){.frames = frames, .bits = bits, .burst = burst, .streams = streams};
}

/* Likewise its budget, as far as the throughput needs it. */
coop_budget budget_with(double channel_uses, int symbol_bits, double relay_uses,
                        double symbol_payload)
{
    return (coop_budget){.channel_uses = channel_uses, .symbol_bits = symbol_bits,
                         .relay_uses = relay_uses, .symbol_payload = symbol_payload};
}
%}
