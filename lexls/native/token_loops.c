/* Twins of the loops that make an object for each token: in scanner/tokens.py and
 * highlight/runs.py. */

enum {
    TOKEN_START,
    TOKEN_END,
    TOKEN_LEXEME,
    TOKEN_ROLE,
    TOKEN_NAME,
    TOKEN_STATE,
    TOKEN_RULE,
    TOKEN_SIZE
};
enum { KIND_ROLE, KIND_NAME, KIND_STATE, KIND_RULE, KIND_NAMER, KIND_SIZE };

typedef struct {
    PyObject ob_base;
    PyTypeObject *token_class;
    PyObject *text, *kinds, *last_end;
    Py_buffer ends, numbers;
    Py_ssize_t origin, base, left, next;
    /* A loop still holds the last token when it asks for the next, but often not the one before.
     * Filling that one again saves making and freeing an object, as zip does. */
    PyObject *recent[2];
    int turn;
} TokenIterator;

static void token_iterator_dealloc(PyObject *object) {
    TokenIterator *self = (TokenIterator *)object;
    PyObject *held[] = {(PyObject *)self->token_class,
                        self->text,
                        self->kinds,
                        self->last_end,
                        self->recent[0],
                        self->recent[1]};
    for (size_t i = 0; i < Py_ARRAY_LENGTH(held); i++) Py_XDECREF(held[i]);
    PyBuffer_Release(&self->ends);
    PyBuffer_Release(&self->numbers);
    PyObject_Free(object);
}

/* A token that only the iterator holds; its items may be NULL. */
static PyObject *blank_token(TokenIterator *self) {
    PyObject **recent = &self->recent[self->turn ^= 1];
#if PY_VERSION_HEX < 0x030E0000 /* later tuples remember their hash */
    if (*recent && Py_REFCNT(*recent) == 1) return Py_NewRef(*recent);
#endif
    PyObject *token = self->token_class->tp_alloc(self->token_class, TOKEN_SIZE);
    if (!token) return NULL;
    PyObject_GC_UnTrack(token); /* it holds only numbers and strings */
    Py_XSETREF(*recent, Py_NewRef(token));
    return token;
}

static PyObject *fill_token(TokenIterator *self, PyObject *kind, Py_ssize_t left,
                            Py_ssize_t right) {
    PyObject *namer = PyTuple_GET_ITEM(kind, KIND_NAMER), *name = NULL, *token = NULL;
    PyObject *end = PyLong_FromSsize_t(right);
    PyObject *lexeme =
        end ? PyUnicode_Substring(self->text, left - self->origin, right - self->origin) : NULL;
    if (lexeme && namer == Py_None) name = Py_NewRef(PyTuple_GET_ITEM(kind, KIND_NAME));
    else if (lexeme) name = PyObject_CallOneArg(namer, lexeme);
    if (!name || !(token = blank_token(self))) {
        Py_XDECREF(end);
        Py_XDECREF(lexeme);
        Py_XDECREF(name);
        return NULL;
    }
    PyObject *fields[TOKEN_SIZE] = {
        self->last_end,
        end,
        lexeme,
        Py_NewRef(PyTuple_GET_ITEM(kind, KIND_ROLE)),
        name,
        Py_NewRef(PyTuple_GET_ITEM(kind, KIND_STATE)),
        Py_NewRef(PyTuple_GET_ITEM(kind, KIND_RULE)),
    };
    self->last_end = Py_NewRef(end);
    for (int i = 0; i < TOKEN_SIZE; i++)
        Py_XSETREF(((PyTupleObject *)token)->ob_item[i], fields[i]);
    return token;
}

static PyObject *token_iterator_next(PyObject *object) {
    TokenIterator *self = (TokenIterator *)object;
    while (self->next < INT_COUNT(self->ends)) {
        Py_ssize_t left = self->left, number = INTS(self->numbers)[self->next];
        if (number < 0 || number >= PyList_GET_SIZE(self->kinds)) return out_of_range();
        PyObject *kind = PyList_GET_ITEM(self->kinds, number);
        if (!PyTuple_Check(kind) || PyTuple_GET_SIZE(kind) < KIND_SIZE) return out_of_range();
        self->left = self->base + INTS(self->ends)[self->next++];
        if (left == self->left && PyTuple_GET_ITEM(kind, KIND_NAME) == Py_None) continue;
        Py_INCREF(kind);
        PyObject *token = fill_token(self, kind, left, self->left);
        Py_DECREF(kind);
        return token;
    }
    return NULL;
}

static PyTypeObject token_iterator_type = {
    .ob_base = PyVarObject_HEAD_INIT(NULL, 0).tp_name = "lexls.native.extension.TokenIterator",
    .tp_basicsize = sizeof(TokenIterator),
    .tp_dealloc = token_iterator_dealloc,
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = token_iterator_next,
};

static PyObject *make_tokens(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *token_class, *text, *kinds;
    int origin, base;
    TokenIterator *self = (TokenIterator *)PyType_GenericAlloc(&token_iterator_type, 0);
    if (!self) return NULL;
    if (PyArg_ParseTuple(args, "O!UiiO&O&O!", &PyType_Type, &token_class, &text, &origin, &base,
                         as_ints, &self->ends, as_ints, &self->numbers, &PyList_Type, &kinds)) {
        self->token_class = (PyTypeObject *)Py_NewRef(token_class);
        self->text = Py_NewRef(text);
        self->kinds = Py_NewRef(kinds);
        self->origin = self->left = origin;
        self->base = base;
        if (self->ends.len != self->numbers.len ||
            !PyType_IsSubtype(self->token_class, &PyTuple_Type))
            out_of_range();
        else if ((self->last_end = PyLong_FromLong(origin))) return (PyObject *)self;
    }
    Py_DECREF(self);
    return NULL;
}

static bool fill_lexemes(PyObject *text, Py_ssize_t base, Py_buffer ends, Py_buffer numbers,
                         PyObject *labels, PyObject *chosen, PyObject *texts) {
    Py_ssize_t left = base;
    if (ends.len != numbers.len) return out_of_range();
    for (Py_ssize_t i = 0; i < INT_COUNT(ends); i++) {
        Py_ssize_t right = base + INTS(ends)[i];
        if (right <= left) continue;
        PyObject *label = PyList_GetItem(labels, INTS(numbers)[i]);
        if (!label || PyList_Append(chosen, label) < 0) return false;
        PyObject *lexeme = PyUnicode_Substring(text, left, right);
        int status = lexeme ? PyList_Append(texts, lexeme) : -1;
        Py_XDECREF(lexeme);
        if (status < 0) return false;
        left = right;
    }
    return true;
}

static PyObject *lexemes(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *text, *labels, *pair = NULL;
    Py_buffer ends, numbers;
    int base;
    if (!PyArg_ParseTuple(args, "UiO&O&O!", &text, &base, as_ints, &ends, as_ints, &numbers,
                          &PyList_Type, &labels))
        return NULL;
    PyObject *chosen = PyList_New(0), *texts = PyList_New(0);
    if (chosen && texts && fill_lexemes(text, base, ends, numbers, labels, chosen, texts))
        pair = PyTuple_Pack(2, chosen, texts);
    Py_XDECREF(chosen);
    Py_XDECREF(texts);
    PyBuffer_Release(&ends);
    PyBuffer_Release(&numbers);
    return pair;
}
