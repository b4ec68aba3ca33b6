/* Twins of the loops in lexls/server/encoder.py. */

enum { PIECE_SIZE = 5 };

typedef struct {
    int32_t line, column, last_line, last_column, widths[4];
} Pen;

static int32_t *add_piece(int32_t *data, Pen *pen, int32_t start, const int32_t *style) {
    if (style[0] < 0 || start == pen->column) return data;
    data[0] = pen->line - pen->last_line;
    data[1] = start - (pen->line == pen->last_line ? pen->last_column : 0);
    data[2] = pen->column - start;
    data[3] = style[0];
    data[4] = style[1];
    pen->last_line = pen->line;
    pen->last_column = start;
    return data + PIECE_SIZE;
}

/* Gives the end of what it wrote, or NULL if the tokens do not cover the text. */
static int32_t *write_pieces(int32_t *data, Pen *pen, PyObject *text, Py_ssize_t origin,
                             Py_buffer ends, Py_buffer kinds, Py_buffer styles) {
    Py_ssize_t size = PyUnicode_GET_LENGTH(text), position = 0;
    const void *units = PyUnicode_DATA(text);
    int unit_size = (int)PyUnicode_KIND(text);
    Py_UCS4 code = 0;
    for (Py_ssize_t token = 0; position < size; token++) {
        if (token >= INT_COUNT(ends) || token >= INT_COUNT(kinds)) return NULL;
        Py_ssize_t end = Py_MIN(INTS(ends)[token] - origin, size), kind = INTS(kinds)[token];
        if (kind < 0 || kind >= INT_COUNT(styles) / 2) return NULL;
        const int32_t *style = INTS(styles) + 2 * kind;
        int32_t start = pen->column;
        for (; position < end; position++) {
            Py_UCS4 previous = code;
            code = PyUnicode_READ(unit_size, units, position);
            if (code != '\n' && code != '\r') {
                pen->column +=
                    code < 0x80 ? 1 : pen->widths[1 + (code >= 0x800) + (code >= 0x10000)];
            } else if (code == '\r' || previous != '\r') {
                data = add_piece(data, pen, start, style);
                pen->line++;
                pen->column = start = 0;
            }
        }
        data = add_piece(data, pen, start, style);
    }
    return data;
}

static PyObject *encode_pieces(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *text, *array = NULL;
    Py_buffer pen, ends, kinds, styles;
    int origin;
    if (!PyArg_ParseTuple(args, "O&UiO&O&O&", as_ints, &pen, &text, &origin, as_ints, &ends,
                          as_ints, &kinds, as_ints, &styles))
        return NULL;
    int32_t *data = PyMem_New(int32_t, PIECE_SIZE * (size_t)PyUnicode_GET_LENGTH(text)),
            *end = NULL;
    if (data && pen.len == sizeof(Pen) && !pen.readonly) {
        Pen moving = *(Pen *)pen.buf;
        end = write_pieces(data, &moving, text, origin, ends, kinds, styles);
        *(Pen *)pen.buf = moving;
    }
    array = end ? copy_to_array(data, end - data) : data ? out_of_range() : PyErr_NoMemory();
    PyMem_Free(data);
    PyBuffer_Release(&pen);
    PyBuffer_Release(&ends);
    PyBuffer_Release(&kinds);
    PyBuffer_Release(&styles);
    return array;
}

static PyObject *decimals(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer values;
    if (!PyArg_ParseTuple(args, "O&", as_ints, &values)) return NULL;
    size_t room = 11 * (size_t)INT_COUNT(values), at = room; /* ten digits and a comma */
    char *digits = PyMem_Malloc(room + 1);
    for (Py_ssize_t i = INT_COUNT(values); digits && i-- > 0;) {
        uint32_t value = (uint32_t)INTS(values)[i];
        do digits[--at] = (char)('0' + value % 10);
        while (value /= 10);
        if (i) digits[--at] = ',';
    }
    PyObject *bytes =
        digits ? PyBytes_FromStringAndSize(digits + at, (Py_ssize_t)(room - at)) : PyErr_NoMemory();
    PyMem_Free(digits);
    PyBuffer_Release(&values);
    return bytes;
}

static PyObject *offset_of_line(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *text;
    Py_ssize_t line, position = 0;
    if (!PyArg_ParseTuple(args, "Un", &text, &line)) return NULL;
    Py_ssize_t size = PyUnicode_GET_LENGTH(text);
    const void *units = PyUnicode_DATA(text);
    int unit_size = (int)PyUnicode_KIND(text);
    while (line > 0 && position < size) {
        Py_UCS4 code = PyUnicode_READ(unit_size, units, position);
        position++;
        if (code == '\r' && position < size && PyUnicode_READ(unit_size, units, position) == '\n')
            position++;
        line -= code == '\n' || code == '\r';
    }
    return PyLong_FromSsize_t(position);
}
