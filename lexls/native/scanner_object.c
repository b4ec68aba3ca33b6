/* The C runtime with the interface of lexls.machine.python.scanner.Scanner. */

static PyObject *segment_class, *state_class;

/* On a shorter stretch, winning the GIL back could take longer than the scan. */
enum { SHORTEST_UNLOCKED_SCAN = 4096 };
enum { STAGE_LENGTH = 1 << 14, STEPS_BETWEEN_SIGNALS = 1 << 25 };

typedef struct {
    PyObject ob_base;
    Scanner *scanner;
    Py_buffer words;
    PyObject *piece;
    int32_t origin, hidden;
    Status status;
    bool is_busy;
} ScannerObject;

static PyObject *scanner_object_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"tables", "vector_level", NULL};
    PyObject *tables;
    unsigned char level = VECTOR_AVX512;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O|b", names, &tables, &level)) return NULL;
    PyObject *words = PyObject_GetAttrString(tables, "words");
    ScannerObject *self = words ? (ScannerObject *)type->tp_alloc(type, 0) : NULL;
    if (self && !as_ints(words, &self->words)) Py_CLEAR(self);
    Py_XDECREF(words);
    if (!self) return NULL;
    self->scanner = scanner_new(INTS(self->words), (VectorLevel)level);
    if (self->scanner) return (PyObject *)self;
    Py_DECREF(self);
    return PyErr_NoMemory();
}

static void scanner_object_dealloc(PyObject *object) {
    ScannerObject *self = (ScannerObject *)object;
    scanner_delete(self->scanner);
    PyBuffer_Release(&self->words);
    Py_XDECREF(self->piece);
    Py_TYPE(object)->tp_free(object);
}

/* The scanner, or NULL with an exception. */
static Scanner *usable(PyObject *object) {
    ScannerObject *self = (ScannerObject *)object;
    if (self->is_busy) PyErr_SetString(PyExc_RuntimeError, "threads cannot share a document");
    else if (self->status == SCAN_FAILED) PyErr_NoMemory();
    else return self->scanner;
    return NULL;
}

static bool is_state(Scanner *s, int state) { return state >= 0 && state < scanner_state_count(s); }

static PyObject *load_method(PyObject *object, PyObject *args) {
    ScannerObject *self = (ScannerObject *)object;
    PyObject *text;
    int origin, is_last, offset, state;
    if (!PyArg_ParseTuple(args, "Uipii", &text, &origin, &is_last, &offset, &state)) return NULL;
    Scanner *s = usable(object);
    if (!s) return NULL;
    Py_ssize_t length = PyUnicode_GET_LENGTH(text);
    if (origin < 0 || length > LONGEST_PIECE - origin || offset < origin ||
        offset - origin > length || !is_state(s, state))
        return out_of_range();
    int size = (int)PyUnicode_KIND(text);
    Encoding encoding = size == 1 ? UNITS_LATIN1 : size == 2 ? UNITS_UCS2 : UNITS_UCS4;
    Piece piece = {PyUnicode_DATA(text), (int32_t)length, encoding, origin == 0, is_last};
    scanner_load(s, piece, offset - origin, state);
    self->origin = origin;
    self->status = SCAN_PAUSED;
    Py_XSETREF(self->piece, Py_NewRef(text));
    Py_RETURN_NONE;
}

/* Scans for some tenths of a second at most, so that Ctrl-C is noticed. */
static Status scan_for_a_while(Scanner *s, int32_t stop) {
    bool is_long = stop - scanner_position(s) >= SHORTEST_UNLOCKED_SCAN;
    PyThreadState *thread = is_long ? PyEval_SaveThread() : NULL;
    int64_t last_step = scanner_steps(s) + STEPS_BETWEEN_SIGNALS;
    Status status;
    do status = scanner_extend(s, least(stop, scanner_position(s) + STAGE_LENGTH));
    while (status == SCAN_PAUSED && scanner_position(s) < stop && scanner_steps(s) < last_step);
    if (thread) PyEval_RestoreThread(thread);
    return status;
}

static bool scan_up_to(PyObject *object, Py_ssize_t offset) {
    ScannerObject *self = (ScannerObject *)object;
    Scanner *s = usable(object);
    if (!s) return false;
    Py_ssize_t length = self->piece ? PyUnicode_GET_LENGTH(self->piece) : 0;
    int32_t stop = (int32_t)Py_MIN(Py_MAX(offset, self->origin) - self->origin, length + 1);
    self->is_busy = true;
    scanner_begin(s, stop);
    do self->status = scan_for_a_while(s, stop);
    while (self->status == SCAN_PAUSED && scanner_position(s) < stop && PyErr_CheckSignals() == 0);
    self->is_busy = false;
    self->hidden = scanner_segment(s).hidden;
    return !PyErr_Occurred() && usable(object);
}

static PyObject *make_segment(Segment segment, PyObject *ends, PyObject *kinds, PyObject *notes) {
    PyObject *made = NULL;
    if (ends && kinds && notes)
        made = PyObject_CallFunction(segment_class, "iOOO", segment.state, ends, kinds, notes);
    Py_XDECREF(ends);
    Py_XDECREF(kinds);
    Py_XDECREF(notes);
    return made;
}

static PyObject *advance_method(PyObject *object, PyObject *args) {
    Py_ssize_t stop;
    if (!PyArg_ParseTuple(args, "n", &stop) || !scan_up_to(object, stop)) return NULL;
    Segment segment = scanner_segment(((ScannerObject *)object)->scanner);
    PyObject *ends = copy_to_array(segment.ends, segment.count);
    PyObject *kinds = ends ? copy_to_array(segment.kinds, segment.count) : NULL;
    PyObject *notes =
        kinds ? copy_to_array(segment.notes, 3 * (Py_ssize_t)segment.note_count) : NULL;
    return make_segment(segment, ends, kinds, notes);
}

static PyObject *finish_method(PyObject *object, PyObject *Py_UNUSED(args)) {
    if (!scan_up_to(object, PY_SSIZE_T_MAX)) return NULL;
    Segment segment = scanner_take_segment(((ScannerObject *)object)->scanner);
    Py_ssize_t half = segment.ends ? segment.kinds - segment.ends : 0;
    PyObject *tokens = move_to_view(segment.ends, half + segment.count);
    PyObject *ends = tokens ? PySequence_GetSlice(tokens, 0, segment.count) : NULL;
    PyObject *kinds = ends ? PySequence_GetSlice(tokens, half, half + segment.count) : NULL;
    Py_XDECREF(tokens);
    PyObject *notes = move_to_view(segment.notes, 3 * (Py_ssize_t)segment.note_count);
    return make_segment(segment, ends, kinds, notes);
}

static PyObject *kind_record(Scanner *s, int32_t number) {
    Kind kind = scanner_kind(s, number);
    Py_ssize_t count = 0;
    for (int32_t list = kind.reports; list; count++) scanner_last_report(s, &list);
    PyObject *reports = PyTuple_New(count);
    for (int32_t list = kind.reports; reports && list;) {
        PyObject *report = PyLong_FromLong(scanner_last_report(s, &list));
        if (report) PyTuple_SET_ITEM(reports, --count, report);
        else Py_CLEAR(reports);
    }
    return Py_BuildValue("iiiiNiO", kind.role, kind.name, kind.mode, kind.rule, reports,
                         kind.pieces, kind.glued ? Py_True : Py_False);
}

static PyObject *kinds_method(PyObject *object, PyObject *args) {
    int first;
    if (!PyArg_ParseTuple(args, "i", &first)) return NULL;
    if (first < 0) return out_of_range();
    PyObject *list = PyList_New(0);
    while (list) {
        Scanner *s = usable(object); /* making an object can let another thread run */
        if (s && first >= scanner_kind_count(s)) break;
        PyObject *record = s ? kind_record(s, first++) : NULL;
        if (!record || PyList_Append(list, record) < 0) Py_CLEAR(list);
        Py_XDECREF(record);
    }
    return list;
}

/* The scanner, if `args` is one of its states. */
static Scanner *with_state(PyObject *object, PyObject *args, int *state) {
    Scanner *s = PyArg_ParseTuple(args, "i", state) ? usable(object) : NULL;
    return s && !is_state(s, *state) ? (Scanner *)out_of_range() : s;
}

static PyObject *state_record_method(PyObject *object, PyObject *args) {
    int number;
    Scanner *s = with_state(object, args, &number);
    if (!s) return NULL;
    State state = scanner_state_record(s, number);
    return PyObject_CallFunction(state_class, "iiiiiiii", state.mode, state.delimiter, state.below,
                                 state.depth, state.outer, state.variables, state.indents,
                                 state.queue);
}

static PyObject *save_state_method(PyObject *object, PyObject *args) {
    int state;
    Scanner *s = with_state(object, args, &state);
    if (!s) return NULL;
    size_t size = scanner_save_state(s, state, NULL, 0);
    PyObject *bytes = size ? PyBytes_FromStringAndSize(NULL, (Py_ssize_t)size) : NULL;
    if (bytes && scanner_save_state(s, state, (uint8_t *)PyBytes_AS_STRING(bytes), size) == size)
        return bytes;
    Py_XDECREF(bytes);
    return PyErr_NoMemory();
}

static PyObject *restore_state_method(PyObject *object, PyObject *args) {
    const char *bytes;
    Py_ssize_t size;
    Scanner *s = PyArg_ParseTuple(args, "y#", &bytes, &size) ? usable(object) : NULL;
    if (!s) return NULL;
    int32_t state = scanner_restore_state(s, (const uint8_t *)bytes, (size_t)size);
    if (state != NO_STATE) return PyLong_FromLong(state);
    PyErr_SetString(PyExc_ValueError, "these bytes are no state of this lexer");
    return NULL;
}

static PyObject *get_attribute(PyObject *object, void *name) {
    ScannerObject *self = (ScannerObject *)object;
    Scanner *s = usable(object);
    if (!s) return NULL;
    if (!strcmp(name, "offset")) return PyLong_FromLong(self->origin + scanner_position(s));
    if (!strcmp(name, "finished")) return PyBool_FromLong(self->status == SCAN_FINISHED);
    if (!strcmp(name, "starved")) return PyBool_FromLong(self->status == SCAN_STARVED);
    if (!strcmp(name, "state")) return PyLong_FromLong(scanner_state(s));
    if (!strcmp(name, "hidden")) return PyLong_FromLong(self->hidden);
    if (!strcmp(name, "steps")) return PyLong_FromLongLong(scanner_steps(s));
    return PyLong_FromLongLong(scanner_interned(s));
}

#define ATTRIBUTE(name)                                                                            \
    { name, get_attribute, NULL, NULL, name }

static PyGetSetDef scanner_attributes[] = {
    ATTRIBUTE("offset"),   ATTRIBUTE("finished"),
    ATTRIBUTE("starved"),  ATTRIBUTE("state"),
    ATTRIBUTE("hidden"),   ATTRIBUTE("steps"),
    ATTRIBUTE("interned"), {NULL, NULL, NULL, NULL, NULL},
};

static PyMethodDef scanner_methods[] = {
    {"load", load_method, METH_VARARGS, NULL},
    {"advance", advance_method, METH_VARARGS, NULL},
    {"finish", finish_method, METH_NOARGS, NULL},
    {"kinds", kinds_method, METH_VARARGS, NULL},
    {"state_record", state_record_method, METH_VARARGS, NULL},
    {"save_state", save_state_method, METH_VARARGS, NULL},
    {"restore_state", restore_state_method, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject scanner_type = {
    .ob_base = PyVarObject_HEAD_INIT(NULL, 0).tp_name = "lexls.native.extension.Scanner",
    .tp_basicsize = sizeof(ScannerObject),
    .tp_new = scanner_object_new,
    .tp_dealloc = scanner_object_dealloc,
    .tp_methods = scanner_methods,
    .tp_getset = scanner_attributes,
};
