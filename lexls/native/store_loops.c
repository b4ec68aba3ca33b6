/* Twins of the loops in scanner/arrays.py and scanner/openers.py, which an edit runs over a whole
 * document. */

static PyObject *shift(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer values;
    int start, step, amount;
    if (!PyArg_ParseTuple(args, "O&iii", as_ints, &values, &start, &step, &amount)) return NULL;
    bool is_valid = start >= 0 && step > 0 && !values.readonly;
    Py_ssize_t count = is_valid ? INT_COUNT(values) : 0, i = start;
    uint32_t *at = values.buf;
    for (; is_valid && step == 1 && i + 8 <= count; i += 8) /* in runs that compilers vectorise */
        for (int j = 0; j < 8; j++) at[i + j] += (uint32_t)amount;
    for (; is_valid && i < count; i += step) at[i] += (uint32_t)amount;
    PyBuffer_Release(&values);
    return is_valid ? Py_NewRef(Py_None) : out_of_range();
}

static PyObject *first_above(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer values;
    Py_ssize_t bound, index = 0;
    if (!PyArg_ParseTuple(args, "O&n", as_ints, &values, &bound)) return NULL;
    while (index < INT_COUNT(values) && INTS(values)[index] <= bound) index++;
    PyBuffer_Release(&values);
    return PyLong_FromSsize_t(index);
}

static PyObject *last_at_most(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer values;
    int before, bound;
    if (!PyArg_ParseTuple(args, "O&ii", as_ints, &values, &before, &bound)) return NULL;
    Py_ssize_t index = Py_MAX(0, Py_MIN(before, INT_COUNT(values))) - 1;
    while (index >= 0 && INTS(values)[index] > bound) index--;
    PyBuffer_Release(&values);
    return PyLong_FromSsize_t(index);
}

/* The first token whose note reaches past `offset`, or the count; or -1 for a note on no token.
 * Raises `*furthest` to the reach of the notes before that one. */
static Py_ssize_t read_notes(Py_buffer ends, Py_buffer notes, int64_t offset, int64_t *furthest) {
    for (Py_ssize_t i = 0; i + 3 <= INT_COUNT(notes); i += 3) {
        int32_t token = INTS(notes)[i];
        if (token < 0 || token >= INT_COUNT(ends)) return -1;
        int64_t reach = (int64_t)INTS(ends)[token] + INTS(notes)[i + 2];
        if (reach > offset) return token;
        *furthest = Py_MAX(*furthest, reach);
    }
    return INT_COUNT(ends);
}

static PyObject *furthest_reach(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer ends, notes;
    if (!PyArg_ParseTuple(args, "O&O&", as_ints, &ends, as_ints, &notes)) return NULL;
    int64_t reach = ends.len ? (int64_t)INTS(ends)[INT_COUNT(ends) - 1] + 1 : 0;
    bool is_valid = read_notes(ends, notes, INT64_MAX, &reach) > 0;
    PyBuffer_Release(&ends);
    PyBuffer_Release(&notes);
    return is_valid ? PyLong_FromLongLong(reach) : out_of_range();
}

static PyObject *first_note_past(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer ends, notes;
    int offset;
    int64_t furthest = 0;
    if (!PyArg_ParseTuple(args, "O&O&i", as_ints, &ends, as_ints, &notes, &offset)) return NULL;
    Py_ssize_t token = read_notes(ends, notes, offset, &furthest);
    PyBuffer_Release(&ends);
    PyBuffer_Release(&notes);
    return token >= 0 ? PyLong_FromSsize_t(token) : out_of_range();
}
