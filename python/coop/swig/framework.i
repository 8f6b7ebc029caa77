// SPDX-License-Identifier: GPL-3.0-or-later
// Stages, links and tallies. Python code reaches them through catalog.py, stage.py and sim/.
%coop_object(coop_stage)
%coop_object(coop_link)
%newobject coop_stage_create_with;
%newobject coop_link_create_with;

// Only C can use these safely.
%rename("$ignore", regextarget=1) "^coop_(config_.*|param_[gs]et|(stage|link)_create|simd_choose)$";
%rename("$ignore", regextarget=1) "^coop_link_(add.*|count|set_batch|error)$";
%ignore coop_shape;
%warnfilter(314) in;
%ignore coop_stage_process;
%ignore coop_batch_add;

// Batches are the rows of a uint64 array: frame errors, then the bit errors of each stream.
%typemap(in) (coop_batch *batches, size_t count), (const coop_batch *batches, size_t count) {
    if (!is_plain_array($input, NPY_UINT64, true))
        SWIG_fail;
    $1 = PyArray_DATA((PyArrayObject *)$input);
    $2 = PyArray_NBYTES((PyArrayObject *)$input) / sizeof(coop_batch);
}
%typemap(out) uint64_t bit_errors[ANY] {
    $result = PyList_New($1_dim0);
    for (int i = 0; $result && i < $1_dim0; i++)
        PyList_SET_ITEM($result, i, PyLong_FromUnsignedLongLong($1[i]));
}

%immutable;
%include <coop/core/base.h>
%include <coop/core/param.h>
%include <coop/core/random.h>
%include <coop/core/stage.h>
%include <coop/core/link.h>
%include <coop/core/registry.h>
%mutable;
%include <coop/core/tally.h>
%immutable;

%apply (const int32_t *IN, size_t COUNT) {(const int32_t *errors, size_t error_count)};
%nothread stage_process;

%{
static bool port_buffers(const coop_stage *stage, size_t frames, PyObject *arrays, bool written,
                         void **buffers)
{
    static const int types[] = {[COOP_ITEM_BIT] = NPY_UINT8, [COOP_ITEM_INT] = NPY_INT32,
                                [COOP_ITEM_FLOAT] = NPY_FLOAT32,
                                [COOP_ITEM_COMPLEX] = NPY_COMPLEX64};
    const coop_port *port;
    for (size_t i = 0; (port = (written ? coop_stage_output : coop_stage_input)(stage, i)); i++) {
        PyObject *array = PyTuple_GetItem(arrays, i);
        if (!array || !is_plain_array(array, types[port->kind->item], written))
            return false;
        if ((size_t)PyArray_SIZE((PyArrayObject *)array) / port->frame_items < frames) {
            PyErr_Format(PyExc_ValueError, "port %s is shorter than the frames", port->kind->name);
            return false;
        }
        buffers[i] = PyArray_DATA((PyArrayObject *)array);
    }
    return true;
}
%}

%inline %{
const coop_port_kind *stage_class_port(const coop_stage_class *stage_class, bool output,
                                       size_t index)
{
    const coop_port_kind *kinds = output ? stage_class->outputs : stage_class->inputs;
    return index < COOP_MAX_PORT_KINDS && kinds[index].name ? &kinds[index] : NULL;
}

const coop_setting *scheme_setting(const coop_scheme *scheme, bool of_best, size_t index)
{
    const coop_setting *setting = of_best ? scheme->best : scheme->other_snrs;
    for (; setting && setting->name; setting++)
        if (index-- == 0)
            return setting;
    return NULL;
}

coop_wire wire_from(int node, int port) { return (coop_wire){node, port}; }

/* `inputs` and `outputs` are tuples of arrays. A benchmark asks for many `repeats`. */
PyObject *stage_process(coop_stage *stage, size_t frames, PyObject *inputs, PyObject *outputs,
                        size_t repeats)
{
    void *in[COOP_MAX_PORTS], *out[COOP_MAX_PORTS];
    if (!port_buffers(stage, frames, inputs, false, in) ||
        !port_buffers(stage, frames, outputs, true, out))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    for (size_t i = 0; i < repeats; i++)
        coop_stage_process(stage, frames, (const void *const *)in, out);
    PyEval_RestoreThread(thread);
    Py_RETURN_NONE;
}

/* Adds per-frame error counts, one row per stream, to the first of `batches`. */
void batch_from_frames(coop_batch *batches, size_t count, const int32_t *errors,
                       size_t error_count, size_t streams)
{
    if (count > 0 && streams > 0 && streams <= COOP_MAX_STREAMS)
        coop_batch_add(batches, errors, streams, error_count / streams);
}

/* Restores the sums of a saved tally from one row of counts. */
void tally_set_sum(coop_tally *tally, const coop_batch *batches, size_t count)
{
    if (count > 0)
        tally->sum = batches[0];
}
%}
