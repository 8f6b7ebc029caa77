// SPDX-License-Identifier: GPL-3.0-or-later
// Stages, links and tallies. Python code reaches them through catalog.py, stage.py and sim/.
%coop_object(coop_stage)
%coop_object(coop_link)
%newobject coop_stage_create_with;
%newobject coop_link_create_with;

// Only C can use these safely.
%rename("$ignore", regextarget=1) "^coop_(config_.*|param_[gs]et|(stage|link)_create|simd_choose)$";
%rename("$ignore", regextarget=1) "^coop_link_(add.*|count|set_.*|error)$";
%ignore coop_shape;
%warnfilter(314) in;
%ignore coop_stage_process;
%ignore coop_stage_inspect;
%ignore coop_batch_add;

// Batches are the rows of a uint64 array: frame errors, the bit errors of each stream, then the
// events. An array of any other shape holds rows without events, as the first release had them.
%{
enum { SHORT_ROW = offsetof(coop_batch, events) };

static bool has_whole_rows(PyArrayObject *array)
{
    const int last = PyArray_NDIM(array) - 1;
    return last >= 0 && PyArray_DIM(array, last) * sizeof(uint64_t) == sizeof(coop_batch);
}
%}
%typemap(in) (coop_batch *batches, size_t count) (char *short_rows = NULL),
             (const coop_batch *batches, size_t count) (char *short_rows = NULL) {
    if (!is_plain_array($input, NPY_UINT64, true))
        SWIG_fail;
    PyArrayObject *array = (PyArrayObject *)$input;
    if (has_whole_rows(array)) {
        $1 = PyArray_DATA(array);
        $2 = PyArray_NBYTES(array) / sizeof(coop_batch);
    } else {
        $2 = PyArray_NBYTES(array) / SHORT_ROW;
        if (!($1 = calloc($2 + 1, sizeof(coop_batch)))) {
            PyErr_NoMemory();
            SWIG_fail;
        }
        short_rows = PyArray_DATA(array);
        for (size_t row = 0; row < $2; row++)
            memcpy($1 + row, short_rows + row * SHORT_ROW, SHORT_ROW);
    }
}
%typemap(freearg) (coop_batch *batches, size_t count), (const coop_batch *batches, size_t count) {
    if (short_rows$argnum) {
        for (size_t row = 0; row < $2; row++)
            memcpy(short_rows$argnum + row * SHORT_ROW, $1 + row, SHORT_ROW);
        free($1);
    }
}
%typemap(out) uint64_t bit_errors[ANY], uint64_t events[ANY] {
    $result = PyList_New($1_dim0);
    for (int i = 0; $result && i < $1_dim0; i++)
        PyList_SET_ITEM($result, i, PyLong_FromUnsignedLongLong($1[i]));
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

/* Refuses what a stage would, without building one. `together` also checks them as a whole. */
void table_check(const coop_table *table, const coop_setting *settings, size_t count,
                 bool together, coop_error *error)
{
    void *config = malloc(table->config_size);
    if (!config)
        return;
    coop_config_defaults(table, config);
    if (coop_config_apply(table, NULL, config, settings, count, error) == COOP_OK && together)
        coop_config_resolve(table, config, error);
    free(config);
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
