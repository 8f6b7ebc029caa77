// SPDX-License-Identifier: GPL-3.0-or-later
// How libcoop's types cross into Python.
%include <stdint.i>

%{
#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <coop/core.h>
#include <numpy/arrayobject.h>
#undef I

static PyObject *package_attribute(const char *module_name, const char *name)
{
    PyObject *module = PyImport_ImportModule(module_name);
    PyObject *attribute = module ? PyObject_GetAttrString(module, name) : NULL;
    Py_XDECREF(module);
    return attribute;
}

static PyObject *from_utf8(const char *text)
{
    return PyUnicode_DecodeUTF8(text, strlen(text), "replace");
}

static void raise_error(const coop_error *error)
{
    PyObject *bad_input = package_attribute("gnuradio.coop.errors", "BadInput");
    PyObject *message = from_utf8(error->message);
    if (bad_input && message)
        PyErr_SetObject(error->status == COOP_BAD_PARAMETER ? bad_input
                        : error->status == COOP_NO_MEMORY   ? PyExc_MemoryError
                                                            : PyExc_RuntimeError,
                        message);
    Py_XDECREF(bad_input);
    Py_XDECREF(message);
}

enum { MAX_SETTINGS = 128 };

/* Fills `settings` from a mapping, and returns the object that owns their text. */
static PyObject *read_settings(PyObject *mapping, coop_setting *settings, size_t *count)
{
    PyObject *convert = package_attribute("gnuradio.coop.values", "as_settings");
    PyObject *texts = convert ? PyObject_CallFunctionObjArgs(convert, mapping, NULL) : NULL;
    Py_XDECREF(convert);
    PyObject *name, *value;
    Py_ssize_t position = 0;
    for (*count = 0; texts && PyDict_Next(texts, &position, &name, &value); ++*count) {
        if (*count == MAX_SETTINGS)
            raise_error(&(coop_error){COOP_BAD_PARAMETER, "more than 128 parameters"});
        else
            settings[*count] = (coop_setting){PyUnicode_AsUTF8(name), PyUnicode_AsUTF8(value)};
        if (PyErr_Occurred())
            Py_CLEAR(texts);
    }
    return texts;
}

static bool read_config(PyObject *mapping, const coop_table *table, void *config)
{
    coop_setting settings[MAX_SETTINGS];
    size_t count;
    PyObject *texts = read_settings(mapping, settings, &count);
    if (!texts)
        return false;
    coop_error error = {COOP_OK};
    coop_config_defaults(table, config);
    if (coop_config_apply(table, NULL, config, settings, count, &error) != COOP_OK)
        raise_error(&error);
    Py_DECREF(texts);
    return error.status == COOP_OK;
}

static bool is_plain_array(PyObject *object, int type, bool written)
{
    PyArrayObject *array = (PyArrayObject *)object;
    if (PyArray_Check(object) && PyArray_EquivTypenums(PyArray_TYPE(array), type) &&
        (written ? PyArray_ISCARRAY(array) : PyArray_ISCARRAY_RO(array)))
        return true;
    PyErr_SetString(PyExc_TypeError, "expected a contiguous NumPy array of the matching type");
    return false;
}
%}

%init %{
    import_array();
%}

%rename("%(regex:/^(coop_|COOP_)?(.*)$/\\2/)s") "";
%typemap(check) SWIGTYPE *, const char * {
    if (!$1)
        SWIG_exception_fail(SWIG_ValueError, "argument $argnum of $symname cannot be None");
}
%typemap(check) const char *names "";

%typemap(in, numinputs=0) coop_error *error (coop_error error) {
    error.status = COOP_OK;
    $1 = &error;
}
%typemap(argout) coop_error *error {
    if ($1->status != COOP_OK) {
        Py_XDECREF($result);
        raise_error($1);
        SWIG_fail;
    }
}
%typemap(out) coop_status { (void)$1; $result = SWIG_Py_Void(); }
%typemap(out) coop_text { $result = from_utf8($1.text); }

%typemap(in) (const coop_setting *settings, size_t count)
        (coop_setting settings[MAX_SETTINGS], PyObject *texts = NULL) {
    if (!(texts = read_settings($input, settings, &$2)))
        SWIG_fail;
    $1 = settings;
}
%typemap(freearg) (const coop_setting *settings, size_t count) { Py_XDECREF(texts$argnum); }

// Lets a dict stand for `const TYPE *`; what it leaves out keeps its default.
%define %coop_config(TYPE, TABLE)
%ignore TYPE;
%typemap(in) const TYPE * (TYPE config) {
    if (!read_config($input, &TABLE, &config))
        SWIG_fail;
    $1 = &config;
}
%enddef

// %apply these to a pointer and its length. IN takes anything array-like; OUT is filled in place.
%define %coop_array(TYPE, NUMPY_TYPE)
%typemap(in) (const TYPE *IN, size_t COUNT) (PyObject *array = NULL) {
    if (!(array = PyArray_FROM_OTF($input, NUMPY_TYPE, NPY_ARRAY_IN_ARRAY | NPY_ARRAY_FORCECAST)))
        SWIG_fail;
    $1 = PyArray_DATA((PyArrayObject *)array);
    $2 = PyArray_SIZE((PyArrayObject *)array);
}
%typemap(freearg) (const TYPE *IN, size_t COUNT) { Py_XDECREF(array$argnum); }
%typemap(in) (TYPE *OUT, size_t COUNT) {
    if (!is_plain_array($input, NUMPY_TYPE, true))
        SWIG_fail;
    $1 = PyArray_DATA((PyArrayObject *)$input);
    $2 = PyArray_SIZE((PyArrayObject *)$input);
}
%enddef

%coop_array(int32_t, NPY_INT32)
%coop_array(double, NPY_FLOAT64)
%coop_array(coop_complex, NPY_COMPLEX64)

// Hands an opaque object's life to Python. Mark what creates one with %newobject.
%define %coop_object(TYPE)
%nodefaultctor TYPE;
%ignore TYPE##_destroy;
struct TYPE {};
%extend TYPE {
    ~TYPE() { TYPE##_destroy($self); }
}
%enddef
