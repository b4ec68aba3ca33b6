/* The extension module. Whatever it is given, it raises an exception and does not crash; only the
 * tables are trusted, because they have been verified. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

/* It needs no GIL, and tracemalloc sees it. Touching fresh pages can take longer than the scan that
 * fills them, so a large block asks for large pages. */
static void *reallocate(void *block, size_t size) {
    block = PyMem_RawRealloc(block, size);
#ifdef MADV_HUGEPAGE
    enum { PAGE = 4096, LARGE_BLOCK = 4 << 20 };
    size_t offset = (uintptr_t)block % PAGE;
    if (block && size >= LARGE_BLOCK) madvise((char *)block - offset, size + offset, MADV_HUGEPAGE);
#endif
    return block;
}

#define LEXLS_REALLOC reallocate
#define LEXLS_FREE PyMem_RawFree
#include "../machine/c/machine.c"

#include "numbers.c"
#include "scanner_object.c"
#include "token_loops.c"
#include "store_loops.c"
#include "server_loops.c"

static PyMethodDef functions[] = {
    {"make_tokens", make_tokens, METH_VARARGS, NULL},
    {"lexemes", lexemes, METH_VARARGS, NULL},
    {"shift", shift, METH_VARARGS, NULL},
    {"first_above", first_above, METH_VARARGS, NULL},
    {"last_at_most", last_at_most, METH_VARARGS, NULL},
    {"furthest_reach", furthest_reach, METH_VARARGS, NULL},
    {"first_note_past", first_note_past, METH_VARARGS, NULL},
    {"encode_pieces", encode_pieces, METH_VARARGS, NULL},
    {"decimals", decimals, METH_VARARGS, NULL},
    {"offset_of_line", offset_of_line, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "lexls.native.extension",
    .m_size = -1,
    .m_methods = functions,
};

static PyObject *import_name(const char *module_name, const char *name) {
    PyObject *module = PyImport_ImportModule(module_name);
    PyObject *found = module ? PyObject_GetAttrString(module, name) : NULL;
    Py_XDECREF(module);
    return found;
}

PyMODINIT_FUNC PyInit_extension(void) {
    PyObject *array = import_name("array", "array");
    one_zero = array ? PyObject_CallFunction(array, "s[i]", "i", 0) : NULL;
    Py_XDECREF(array);
    if (!one_zero || !(segment_class = import_name("lexls.machine.records", "Segment")) ||
        !(state_class = import_name("lexls.machine.records", "State")) ||
        PyType_Ready(&numbers_type) < 0 || PyType_Ready(&token_iterator_type) < 0)
        return NULL;
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &scanner_type) < 0 ||
                   PyModule_AddIntConstant(module, "BEST_VECTOR_LEVEL", best_vector_level()) < 0))
        Py_CLEAR(module);
    return module;
}
