/* Arrays of 32-bit integers, to and from Python. */

static PyObject *one_zero; /* array("i", [0]) */

#define INTS(buffer) ((int32_t *)(buffer).buf)
#define INT_COUNT(buffer) ((buffer).len / (Py_ssize_t)sizeof(int32_t))

/* For "O&". Python calls it again with no object if a later argument is wrong. */
static int as_ints(PyObject *object, void *address) {
    Py_buffer *buffer = address;
    if (object) {
        if (PyObject_GetBuffer(object, buffer, PyBUF_FORMAT | PyBUF_ND) < 0) return 0;
        if (!strcmp(buffer->format, "i")) return Py_CLEANUP_SUPPORTED;
        PyErr_SetString(PyExc_TypeError, "expected an array of type 'i'");
    }
    PyBuffer_Release(buffer);
    return 0;
}

static PyObject *out_of_range(void) {
    PyErr_SetString(PyExc_IndexError, "an index is out of range");
    return NULL;
}

static PyObject *copy_to_array(const int32_t *values, Py_ssize_t count) {
    Py_buffer buffer;
    PyObject *array = PySequence_Repeat(one_zero, count);
    if (!array || !count) return array;
    if (PyObject_GetBuffer(array, &buffer, PyBUF_WRITABLE) < 0) {
        Py_DECREF(array);
        return NULL;
    }
    memcpy(buffer.buf, values, (size_t)buffer.len);
    PyBuffer_Release(&buffer);
    return array;
}

/* Owns what the runtime allocated, so that the tokens of a whole text are never copied. */
typedef struct {
    PyObject ob_base;
    int32_t *values;
    Py_ssize_t count;
} Numbers;

static int numbers_buffer(PyObject *object, Py_buffer *view, int flags) {
    Numbers *self = (Numbers *)object;
    void *values = self->values ? (void *)self->values : (void *)&self->count;
    return PyBuffer_FillInfo(view, object, values, self->count * (Py_ssize_t)sizeof(int32_t), 1,
                             flags);
}

static void numbers_dealloc(PyObject *self) {
    LEXLS_FREE(((Numbers *)self)->values);
    PyObject_Free(self);
}

static PyBufferProcs numbers_procs = {.bf_getbuffer = numbers_buffer};

static PyTypeObject numbers_type = {
    .ob_base = PyVarObject_HEAD_INIT(NULL, 0).tp_name = "lexls.native.extension.Numbers",
    .tp_basicsize = sizeof(Numbers),
    .tp_dealloc = numbers_dealloc,
    .tp_as_buffer = &numbers_procs,
};

/* A memoryview that owns `values`. They are freed even if this fails. */
static PyObject *move_to_view(int32_t *values, Py_ssize_t count) {
    Numbers *owner = PyErr_Occurred() ? NULL : PyObject_New(Numbers, &numbers_type);
    if (!owner) {
        LEXLS_FREE(values);
        return NULL;
    }
    owner->values = values;
    owner->count = count;
    PyObject *bytes = PyMemoryView_FromObject((PyObject *)owner);
    PyObject *view = bytes ? PyObject_CallMethod(bytes, "cast", "s", "i") : NULL;
    Py_XDECREF(bytes);
    Py_DECREF(owner);
    return view;
}
